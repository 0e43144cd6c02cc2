// A solution between the grid's points: Lagrange interpolation on a block of them, and a fit where no block is smooth.
import { invalidInput } from '../../base/errors.js';
import { lagrangeWeights } from '../../base/lagrange.js';
import { faceIndex } from '../../discretisation/boundary.js';
import type { Description } from '../../discretisation/description.js';
import { sampleAt } from '../../discretisation/field.js';
import { pointAt } from '../../discretisation/grid.js';
import { fit } from './fit.js';
import type { Reader, Terrain } from './terrain.js';

/** A place is a position counted in grid points. One that is this near to a grid line lies on it. */
const ROUNDING = 1e-10;

/** `width` is 2 for linear interpolation, and 4 for cubic. */
export function sampler({ sides }: Description, terrain: Terrain, u: Reader, raw: ArrayLike<number>, width: number) {
  const { grid, strides, fixed, isWet, next } = terrain;
  const { size, periodic, dimensions, domain } = grid;
  const indexOf = (point: number[]) => point.reduce((sum, i, a) => sum + ((i + size[a]) % size[a]) * strides[a], 0);
  const within = (i: number, axis: number, count = 1) =>
    periodic[axis] ? i : Math.max(0, Math.min(i, size[axis] - count));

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

  /** From the points alone. */
  function fromPoints(place: number[]): number {
    const smooth = interpolate(u, place, width);
    if (!Number.isNaN(smooth)) return smooth;
    const corners = Array.from({ length: 2 ** dimensions }, (_, bits) => {
      const point = place.map((x, axis) => within(Math.floor(x) + ((bits >> axis) & 1), axis));
      const offset = point.map((i, axis) => i - place[axis]);
      return { index: indexOf(point), offset, distance: Math.hypot(...offset) };
    }).sort((a, b) => a.distance - b.distance);
    const [nearest] = corners;
    const seed = corners.find(({ index }) => isWet(index));
    if (!seed || seed.distance > nearest.distance + ROUNDING) return raw[nearest.index];
    const straight = fixed?.[seed.index] ? interpolate(u, place, 2) : NaN;
    return Number.isNaN(straight) ? fit(terrain, u, seed.index, seed.offset, 0)[0] : straight;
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

  return (point: number[], n: number): number => {
    const outside = ([min, max]: number[], axis: number) =>
      !(Math.max(min - point[axis], point[axis] - max) <= 1e-12 * Math.max(-min, max));
    if (point.length !== dimensions || domain.some(outside)) {
      const box = domain.map((ends) => `[${ends.join(', ')}]`).join(' × ');
      throw invalidInput(`points[${n}] is [${point.join(', ')}], which is outside the ${dimensions}D domain ${box}.`);
    }
    const place = point.map((x, axis) => (x - grid.origin[axis]) / grid.spacing[axis]);
    return withSides(
      place.map((x) => (Math.abs(x - Math.round(x)) < ROUNDING ? Math.round(x) : x)),
      dimensions - 1,
    );
  };
}
