// Where a solution is smooth: which links between grid points may be differenced across, and what ends the others.
// A place is a position counted in grid points.
import type { Triple } from '../../base/arrays.js';
import type { Description } from '../../discretisation/description.js';
import { sampleAt } from '../../discretisation/field.js';
import { coordinate, neighbourIndex } from '../../discretisation/grid.js';

/** A field's value by the caller's index. It throws for one that is not finite, so read only what is needed. */
export type Reader = (index: number) => number;

export type Terrain = ReturnType<typeof terrainOf>;

/** `values` is the solution as the caller gave it, and `u` reads it. */
export function terrainOf(problem: Description, values: ArrayLike<number>, u: Reader) {
  const { grid, coefficient, solid, shapes } = problem;
  const { size, periodic, domain } = grid;
  const { role, cells, bodies } = shapes?.cuts ?? {};
  const k = typeof coefficient === 'number' ? undefined : coefficient;
  const beside = (index: number, axis: number, step: number) => neighbourIndex(grid, index, axis, step);

  /** Neither solid nor inside a shape. */
  const isWet = (index: number) => index >= 0 && !solid?.[index] && !role?.[index];

  /** Whether k changes by half, or much faster than over the links before and after. */
  function jumps(index: number, other: number, axis: number, step: number): boolean {
    if (!k || k[index] === k[other]) return false;
    const change = (from: number, to: number) => Math.abs(Math.log(k[to] / k[from])) || 0;
    const around = change(index, beside(index, axis, -step)) + change(other, beside(other, axis, step));
    return change(index, other) > Math.min(0.4, 4 * around + 1e-3);
  }

  /** The first of `count` points in a row that would begin at i, moved inside the grid. */
  const within = (i: number, axis: number, count = 1) =>
    periodic[axis] ? i : Math.max(0, Math.min(i, size[axis] - count));

  const indexOf = (point: number[]) =>
    point.reduceRight((index, i, a) => index * size[a] + ((i + size[a]) % size[a]), 0);

  return {
    ...{ problem, values, u, isWet, within, indexOf },
    fixed: problem.fixed?.where,

    /** The point one `step` (±1) along an axis, or −1 where a side, a body or a jump in k is in the way. */
    next(index: number, axis: number, step: number): number {
      const other = beside(index, axis, step);
      return isWet(other) && !jumps(index, other, axis, step) ? other : -1;
    },

    /** The share of such a link that is left, and u at its end, if that is known. */
    end(index: number, axis: number, step: number): [length: number, value: number] | undefined {
      const other = beside(index, axis, step);
      const { aperture, length, end } = cells?.get(index)?.faces[2 * axis + (step + 1) / 2] ?? {};
      if (end && aperture) {
        const floats = bodies![end.shape].type === 'floating';
        const value = floats ? values[other] : sampleAt(shapes!.values[end.shape].value, end.site);
        return Number.isFinite(value) ? [length!, value] : undefined;
      }
      if (!isWet(other) || !jumps(index, other, axis, step)) return undefined;
      // The value on the face that makes the flux continuous.
      return [0.5, u(index) + (u(other) - u(index)) / (1 + k![index] / k![other])];
    },

    /** The points within two steps of a place along each axis, nearest first. */
    pointsRound: (place: number[]) =>
      Array.from({ length: 4 ** place.length }, (_, bits) => {
        const point = place.map((x, axis) => within(Math.floor(x) - 1 + ((bits >> (2 * axis)) & 3), axis));
        const offset = point.map((i, axis) => i - place[axis]);
        return { index: indexOf(point), offset, distance: Math.hypot(...offset) };
      }).sort((a, b) => a.distance - b.distance),

    /** Whether a place lies in a shape, and so does all within `margin` of it along each axis. */
    isInside: (shape: number, place: number[], margin: number) =>
      problem.sides.every(({ axis, end }) => {
        const position: Triple = [0, 0, 0];
        domain.forEach(([min, max], a) => {
          const x = coordinate(grid, a, place[a] + (a === axis ? (2 * end - 1) * margin : 0));
          position[a] = Math.max(min, Math.min(x, max));
        });
        return bodies![shape].level(position) < 0;
      }),
  };
}
