// A solution's error, measured on the host: refinement with a factor and exact residuals leads to the true solution.
import { largestMagnitude, UNIT_ROUNDOFF } from '../../base/precision.js';
import { finishSteps } from '../../base/steps.js';
import type { SquareMatrix } from '../../matrix/square-matrix.js';
import type { Factored } from '../factoring.js';
import { exactResidual } from './exact-residual.js';
import { estimateResponse } from './inverse-norm.js';

const ROUNDOFF = UNIT_ROUNDOFF.f64;
const MOST_ROUNDS = 16;
/** Refinement ends at a step this small beside both the solution and the error that it has found. */
const NEGLIGIBLE = 1 / 16;
/** A bound that is within this factor of the measured error is not worth further solves. */
const LOOSE = 16;

/** The unknowns that count, where the system has others beside them. */
export type Window = (values: Float64Array) => Float64Array;

/** max|x − x*| / max|x*|, and x* − x. With `thorough`, that is found to f64's rounding. */
export function measureError(factored: Factored, b: Float64Array, x: Float64Array, thorough: boolean, window?: Window) {
  const { matrix, factor, amplification } = factored;
  const peak = (values: Float64Array) => largestMagnitude(window?.(values) ?? values);
  const truth = x.slice();
  const correction = new Float64Array(x.length);
  let step = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const change = factor.solve(exactResidual(matrix, b, truth));
    for (let i = 0; i < x.length; i++) correction[i] = (truth[i] += change[i]) - x[i];
    step = peak(change);
    const known =
      step <= 2 * ROUNDOFF * peak(truth) || (!thorough && step <= NEGLIGIBLE * Math.min(peak(correction), peak(truth)));
    if (known && (round > 0 || !window)) break;
  }
  const size = peak(truth) - 2 * step;
  const error = peak(correction) + 2 * step;
  if (!(size > 0) || !truth.every(Number.isFinite)) return { errorEstimate: error === 0 ? 0 : Infinity, correction };
  // The caller's data were themselves rounded to f64, which the exact solution of those data cannot show.
  let rounding = window ? 0 : (ROUNDOFF / 2) * amplification.condition * size;
  if (rounding > LOOSE * Math.max(error, ROUNDOFF * size)) {
    rounding = (ROUNDOFF / 2) * finishSteps(estimateResponse(factor, termSizes(matrix, truth)));
  }
  return { errorEstimate: (error + rounding) / size, correction };
}

/** |A|·|x| */
export function termSizes({ diagonal, offsets, columns, values }: SquareMatrix, x: Float64Array): Float64Array {
  return diagonal.map((entry, row) => {
    let sum = Math.abs(entry * x[row]);
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sum += Math.abs(values[at] * x[columns[at]]);
    return sum;
  });
}
