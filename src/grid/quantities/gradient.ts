// ∇u at the grid's points: differences of second order where three points in a line allow them, and a fit elsewhere.
import { pointAt } from '../../discretisation/grid.js';
import type { Gradient } from '../../solver/types.js';
import { fit } from './fit.js';
import type { Terrain } from './terrain.js';

export function gradientOf(terrain: Terrain): Gradient {
  const { problem, u, next, fixed, isWet } = terrain;
  const { grid, solid } = problem;
  const cuts = problem.shapes?.cuts;
  const slopes = grid.domain.map(() => new Float64Array(grid.points));

  function difference(index: number, axis: number): number | undefined {
    const before = next(index, axis, -1);
    const after = next(index, axis, 1);
    // On an electrode's surface the field is that of the free side.
    const onSurface = fixed?.[index] && fixed[before] !== fixed[after];
    if (before >= 0 && after >= 0 && !onSurface) return (u(after) - u(before)) / 2;
    const step = after < 0 || (before >= 0 && fixed![after]) ? -1 : 1;
    const near = step < 0 ? before : after;
    if (near < 0 || cuts?.cells.has(index)) return undefined;
    const far = fixed?.[near] ? -1 : next(near, axis, step);
    if (far >= 0) return step * (2 * (u(near) - u(index)) - (u(far) - u(index)) / 2);
    return fixed?.[index] ? step * (u(near) - u(index)) : undefined;
  }

  /** The scheme counts a point on a conductor's surface as inside it. Its gradient is the limit from outside. */
  function fitAt(index: number): number[] {
    const place = pointAt(grid, index).slice(0, grid.dimensions);
    if (isWet(index)) return fit(terrain, { index, offset: place.fill(0) }, 1);
    const inside = solid?.[index] || cuts!.bodies.some((_, shape) => terrain.isInside(shape, place, 0));
    const seed = !inside && terrain.pointsRound(place).find((point) => isWet(point.index));
    return seed ? fit(terrain, seed, 1) : [];
  }

  const onAxis = grid.cylindrical && grid.origin[0] === 0;
  for (let index = 0; index < grid.points; index++) {
    const wet = isWet(index);
    if (!wet && !cuts?.cells.has(index)) continue;
    let fitted: number[] | undefined;
    for (let axis = Number(onAxis && index % grid.size[0] === 0); axis < slopes.length; axis++) {
      const slope = (wet ? difference(index, axis) : undefined) ?? (fitted ??= fitAt(index))[axis + 1] ?? 0;
      slopes[axis][index] = slope / grid.spacing[axis];
    }
  }
  return Object.fromEntries(slopes.map((slope, axis) => ['xyz'[axis], slope])) as unknown as Gradient;
}
