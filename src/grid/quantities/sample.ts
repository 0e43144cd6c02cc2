// A solution between the grid's points: Lagrange interpolation on a block of them, and a fit where no block is smooth.
import { invalidInput } from '../../base/errors.js';
import { lagrangeWeights } from '../../base/lagrange.js';
import { faceIndex } from '../../discretisation/boundary.js';
import { sampleAt } from '../../discretisation/field.js';
import { pointAt } from '../../discretisation/grid.js';
import { conducts } from '../../discretisation/shapes/types.js';
import { fit } from './fit.js';
import type { Reader, Terrain } from './terrain.js';

/** In cells: a place that is this near to a grid line or to a solid's face lies on it. */
const ROUNDING = 1e-10;
/** A place this deep in a shape is still on its surface. An array's surface is flat between the points, so it is off by more. */
const SKIN = { function: 1e-6, array: 0.03 };

/** `width` is 2 for linear interpolation, and 4 for cubic. */
export function sampler(terrain: Terrain, width: number) {
  const { problem, values, u, fixed, isWet, next, within, indexOf } = terrain;
  const { grid, sides, solid, shapes } = problem;
  const { size, dimensions, domain } = grid;

  /** NaN if the block holds a body or a jump. A line may end at a fixed point, but a cubic would span the kink. */
  function interpolate(read: Reader, place: number[], width: number): number {
    const counts = place.map((x, axis) => (x % 1 ? Math.min(width, size[axis]) : 1));
    const first = place.map((x, axis) => within(Math.ceil(x - counts[axis] / 2), axis, counts[axis]));
    const weights = place.map((x, axis) => lagrangeWeights([0, 1, 2, 3].slice(0, counts[axis]), x - first[axis]));
    function along(axis: number, index: number): number {
      if (!isWet(index) || (width > 2 && fixed?.[index])) return NaN;
      if (axis < 0) return read(index);
      return weights[axis].reduce((sum, weight, n) => {
        if (n && index >= 0) index = next(index, axis, 1);
        return sum + weight * along(axis - 1, index);
      }, 0);
    }
    return along(dimensions - 1, indexOf(first));
  }

  function fromPoints(place: number[]): number {
    const smooth = interpolate(u, place, width);
    if (!Number.isNaN(smooth)) return smooth;
    const round = terrain.pointsRound(place);
    const [nearest] = round;
    const seed = round.find(({ index }) => isWet(index));
    if (!seed || (solid?.[nearest.index] && seed.distance > nearest.distance + ROUNDING)) return values[nearest.index];
    const straight = fixed?.[seed.index] ? interpolate(u, place, 2) : NaN;
    return Number.isNaN(straight) ? fit(terrain, seed, 0)[0] : straight;
  }

  /** Over a cell grid's outer half cell, it blends in what a Dirichlet side's value adds (Coons's Boolean sum). */
  function withSides(place: number[], axis: number): number {
    if (axis < 0) return fromPoints(place);
    const beyond = place[axis] - within(place[axis], axis);
    const { type, value } = sides[2 * axis + Number(beyond > 0)];
    const inner = withSides(place, axis - 1);
    if (!beyond || type !== 'dirichlet') return inner;
    const onSide = place.map((x, other) => (other === axis ? x - beyond + Math.sign(beyond) / 2 : x));
    const held = interpolate((index) => sampleAt(value, faceIndex(grid, axis, pointAt(grid, index))), onSide, 2);
    return inner + (2 * Math.abs(beyond) * (held - withSides(onSide, axis - 1)) || 0);
  }

  /** Undefined outside the shapes. */
  function inShape(place: number[]): number | undefined {
    const { cuts, source } = shapes!;
    const shape = source.findLastIndex(({ distance }, n) =>
      terrain.isInside(n, place, typeof distance === 'function' ? SKIN.function : SKIN.array),
    );
    if (shape < 0) return undefined;
    if (!conducts(cuts.bodies[shape].type)) return 0;
    const inside = terrain.pointsRound(place).find(({ index }) => cuts.owner[index] === shape + 1);
    return inside && values[inside.index];
  }

  return (point: number[], n: number): number => {
    const outside = ([min, max]: number[], axis: number) =>
      !(Math.max(min - point[axis], point[axis] - max) <= 1e-12 * Math.max(-min, max));
    if (point.length !== dimensions || domain.some(outside)) {
      const box = domain.map((ends) => `[${ends.join(', ')}]`).join(' × ');
      throw invalidInput(`points[${n}] is [${point.join(', ')}], which is outside the ${dimensions}D domain ${box}.`);
    }
    const place = point
      .map((x, axis) => (x - grid.origin[axis]) / grid.spacing[axis])
      .map((x) => (Math.abs(x - Math.round(x)) < ROUNDING ? Math.round(x) : x));
    return (shapes && inShape(place)) ?? withSides(place, dimensions - 1);
  };
}
