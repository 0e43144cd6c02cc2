// Shear forces as differences of the moments: central where the plate goes on, and else one-sided, of second order.
import type { Precision } from '../base/precision.js';
import { cellsAlong, cellsAround, continues, guidedStep, NORTH_EAST, strideOf, type Body } from './body.js';
import { deliver } from './delivery.js';
import type { Plate } from './description.js';
import { momentFields } from './moments.js';
import type { Shears } from './types.js';

/**
 * The derivative of a moment along an axis. `around` leaves out the cells inside walls. Beyond a guided edge lies the
 * moment's mirror image, times `parity`.
 */
function differentiate(body: Body, around: Uint8Array, moment: Float64Array, axis: number, parity: 1 | -1) {
  const { grid, clamped, held } = body;
  const stride = strideOf(grid, axis);
  const spacing = grid.spacing[axis];
  /** A clamped wall that crosses the axis has a different moment on each side. */
  const jumps = (at: number) => clamped[at] && continues(around[at], axis) && !held[at - stride] && !held[at + stride];
  const reaches = (at: number, step: number) => cellsAlong(around[at], axis, step) > 0 && !jumps(at + step * stride);

  function slopeAt(at: number): number {
    const [back, forth] = [reaches(at, -1), reaches(at, 1)];
    if (back && forth) return (moment[at + stride] - moment[at - stride]) / (2 * spacing);
    if (!back && !forth) return 0;
    const step = forth ? 1 : -1;
    const next = at + step * stride;
    // A wall along a guided edge takes the shear of both sides, which is then not 0.
    if (guidedStep(body, at, axis) && held[at] <= held[next])
      return (step * (1 - parity) * moment[next]) / (2 * spacing);
    const near = moment[next] - moment[at];
    const far = reaches(next, step) ? moment[next + step * stride] - moment[next] : near;
    return (step * (3 * near - far)) / (2 * spacing);
  }

  return moment.map((_, at) => {
    if (!jumps(at)) return slopeAt(at);
    const [before, after] = [slopeAt(at - stride), slopeAt(at + stride)];
    return Math.abs(before) > Math.abs(after) ? before : after;
  });
}

export function computeShears(plate: Plate, w: ArrayLike<number>, precision: Precision): Shears {
  const body = plate.body();
  const { grid, clamped } = body;
  const [nx] = grid.size;
  const inWall = (at: number) => clamped[at] & clamped[at + 1] & clamped[at + nx] & clamped[at + nx + 1];
  const around = cellsAround(grid, (at) => (body.around[at] & NORTH_EAST) !== 0 && !inWall(at));
  const [xx, yy, xy] = momentFields(plate, w);
  const shears = [xx, yy].map((bending, axis) => {
    const twisting = differentiate(body, around, xy, 1 - axis, -1);
    return differentiate(body, around, bending, axis, 1).map((slope, at) => slope + twisting[at]);
  });
  const [x, y] = deliver('shears', shears, precision);
  return { x, y };
}
