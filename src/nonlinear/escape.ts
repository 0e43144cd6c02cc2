// A way out of a minimum of ‖r‖ that is no root. The Jacobian is singular there, so Newton's step is nearly its null vector.
// As J is symmetric, −r is the gradient of an energy, and that still falls along this line: it is followed to its next
// minimum. Where the energy falls without end, as it does beyond Bratu's fold, there is none.
import { largestMagnitude } from '../base/precision.js';
import { moved, type Equation, type Iterate } from './equation.js';

/** The distances that are tried double over this range, as shares of max|u|. */
const REACH = { least: 2 ** -6, most: 2 ** 12 };
/** A step below this share of max|u| may be rounding. */
const NEGLIGIBLE = 1e-7;
const BISECTIONS = 6;

export function escapeAlong(
  equation: Equation,
  rhs: ArrayLike<number>,
  from: Iterate,
  step: Float64Array,
): Iterate | undefined {
  const { shares } = equation.unknowns;
  const scale = (largestMagnitude(from.u) || largestMagnitude(step)) / largestMagnitude(step);
  const along = (valueAt: (index: number) => number) =>
    step.reduce((sum, change, i) => sum + shares[i] * change * valueAt(i), 0);
  const force = along((i) => from.residual[i]);
  const restoring = equation.remainder(new Float64Array(step.length), step);
  const stiffness = -along((i) => restoring[i]);
  const values = new Float64Array(step.length);
  /** The energy's slope at u + t·step, over that at u. It is NaN where the term is not finite. */
  function slopeAt(t: number): number {
    if (equation.evaluate('value', moved(from.u, t, step), values)) return NaN;
    return (force - t * stiffness - along((i) => values[i] - from.values[i])) / force;
  }

  let [near, far] = [0, Math.sign(force) * scale * REACH.least];
  for (let slope = slopeAt(far); !(slope <= 0); slope = slopeAt(far)) {
    if (Number.isNaN(slope) || Math.abs(far) >= scale * REACH.most) return undefined;
    [near, far] = [far, 2 * far];
  }
  if (near === 0) {
    // The way is barred by a kink, such as a penalty's. Whole steps converge from beyond it, if the term rises and is convex.
    const leaps = scale < 1 / NEGLIGIBLE && from.slopes.every((slope) => slope >= 0);
    return leaps ? equation.iterateAt(rhs, moved(from.u, 1, step)) : undefined;
  }
  for (let n = 0; n < BISECTIONS; n++) {
    const middle = (near + far) / 2;
    if (slopeAt(middle) > 0) near = middle;
    else far = middle;
  }
  return equation.iterateAt(rhs, moved(from.u, far, step));
}
