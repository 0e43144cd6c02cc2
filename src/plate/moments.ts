// Moments at the grid's points, on the host. The curvatures are those of the energy, so they meet every edge's condition.
import type { Precision } from '../base/precision.js';
import { sampleAt } from '../discretisation/field.js';
import { cellsAlong, continues, guidedStep, NORTH_EAST, strideOf, type Body } from './body.js';
import { deliver } from './delivery.js';
import type { Plate } from './description.js';
import type { Moments } from './types.js';

/** A second difference; or NaN where the plate ends freely. At a clamped point it is the larger of its two sides'. */
function secondDifference(body: Body, w: ArrayLike<number>, at: number, axis: number): number {
  const around = body.around[at];
  const stride = strideOf(body.grid, axis);
  if (body.clamped[at]) {
    const [before, after] = [-1, 1].map(
      (step) => cellsAlong(around, axis, step) && 2 * (w[at + step * stride] - w[at]),
    );
    return Math.abs(before) > Math.abs(after) ? before : after;
  }
  if (continues(around, axis)) return w[at - stride] - w[at] + (w[at + stride] - w[at]);
  const step = guidedStep(body, at, axis);
  return step ? 2 * (w[at + step * stride] - w[at]) : NaN;
}

/**
 * From values midway between points, NaN where there is none, to values at the points. Where the values end they are
 * extrapolated by a parabola, unless they are known to be `even` there.
 */
function toPoints(values: Float64Array, stride: number, even: (at: number) => boolean): Float64Array {
  const valueAt = (at: number) => (at >= 0 && at < values.length ? values[at] : NaN);
  return values.map((after, at) => {
    const before = valueAt(at - stride);
    if (!Number.isNaN(before + after)) return (before + after) / 2;
    const [nearest, step] = Number.isNaN(before) ? [at, stride] : [at - stride, -stride];
    const [a, b, c] = [valueAt(nearest), valueAt(nearest + step), valueAt(nearest + 2 * step)];
    return Number.isNaN(b) || even(at) ? a : Number.isNaN(c) ? (3 * a - b) / 2 : (4 * a - 3 * b + c) / 2;
  });
}

/** hx·hy·w_xy at the points, from the cells' twists. Both orders of the axes count alike, as they differ at corners. */
function twistsOf(body: Body, w: ArrayLike<number>): Float64Array {
  const { grid, around, held } = body;
  const [nx] = grid.size;
  const cells = new Float64Array(grid.points).map((_, at) =>
    around[at] & NORTH_EAST ? w[at + nx + 1] - w[at + nx] - (w[at + 1] - w[at]) : NaN,
  );
  // The deflection is odd across a simply supported edge, and so its twist is even.
  const between = (stride: number, along: number) => toPoints(cells, stride, (at) => !!(held[at] & held[at + along]));
  const isHeldAlong = (along: number) => (at: number) => !!(held[at] & (held[at + along] | held[at - along]));
  const first = toPoints(between(1, nx), nx, isHeldAlong(1));
  const second = toPoints(between(nx, 1), 1, isHeldAlong(nx));
  return first.map((twist, at) => (twist + second[at]) / 2);
}

/** xx, yy and xy in f64, with 0 off the plate. */
export function momentFields(plate: Plate, w: ArrayLike<number>): Float64Array[] {
  const { grid, poissonRatio } = plate;
  const body = plate.body();
  const [hx, hy] = grid.spacing;
  const twists = twistsOf(body, w);
  const [xx, yy, xy] = [0, 1, 2].map(() => new Float64Array(grid.points));
  for (let at = 0; at < grid.points; at++) {
    if (!body.around[at]) continue;
    const rigidity = sampleAt(plate.rigidity, at);
    const alongX = (0 - secondDifference(body, w, at, 0)) / (hx * hx);
    const alongY = (0 - secondDifference(body, w, at, 1)) / (hy * hy);
    const moment = (own: number, other: number) =>
      Number.isNaN(own) ? 0 : rigidity * (own + poissonRatio * (Number.isNaN(other) ? -poissonRatio * own : other));
    xx[at] = moment(alongX, alongY);
    yy[at] = moment(alongY, alongX);
    const level = body.clamped[at] || guidedStep(body, at, 0) || guidedStep(body, at, 1);
    if (!level) xy[at] = (rigidity * (1 - poissonRatio) * (0 - twists[at])) / (hx * hy);
  }
  return [xx, yy, xy];
}

export function computeMoments(plate: Plate, w: ArrayLike<number>, precision: Precision): Moments {
  const [xx, yy, xy] = deliver('moments', momentFields(plate, w), precision);
  return { xx, yy, xy };
}
