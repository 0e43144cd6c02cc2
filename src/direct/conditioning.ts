// Rounding can leave every pivot of a singular matrix well above zero, so the finished factors are put to a test.
import { largestMagnitude } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { rowSizes } from '../matrix/square-matrix.js';
import { numericallySingular } from './errors.js';
import { solveScaled, type Panels } from './panels.js';
import type { ScaledMatrix } from './scaling.js';

/** Beyond this condition number, a few roundings of the entries can make the matrix singular. */
const SINGULAR = 2 ** 51;
/** Beyond this one, the factors must show that they recover the vector on which the matrix is weakest. */
const DOUBTFUL = 2 ** 40;
const MOST_MISS = 0.1;

/**
 * A rough condition number of the scaled matrix B, from one step of inverse iteration on BᵀB. Throws if B is singular
 * to rounding, naming the row with the greatest weight in the combination of rows that vanishes.
 */
export function* checkConditioning(scaled: ScaledMatrix, panels: Panels): Steps<number> {
  // Of one sign, to meet a constant null vector squarely, and irregular, to miss no other.
  const probe = scaled.rowScales.map((_, i) => 1 + Math.sin(1 + i * i));
  const left = solveScaled(panels, probe, true);
  const peak = largestMagnitude(left);
  yield;
  const unit = left.map((value) => value / peak);
  const right = solveScaled(panels, unit, false);
  yield;
  const condition = largestMagnitude(rowSizes(scaled.matrix)) * largestMagnitude(right);
  const finite = right.every(Number.isFinite);
  if (finite && (condition < DOUBTFUL || (condition < SINGULAR && recovers(scaled, panels, right)))) return condition;
  throw numericallySingular(left.findIndex((value) => !(Math.abs(value) < peak)));
}

function recovers({ matrix, rows }: ScaledMatrix, panels: Panels, x: Float64Array): boolean {
  const { diagonal, offsets, columns, values } = matrix;
  const b = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    let sum = diagonal[i] * x[i];
    for (let at = offsets[i]; at < offsets[i + 1]; at++) sum += values[at] * x[columns[at]];
    b[rows[i]] = sum;
  }
  const miss = solveScaled(panels, b, false).map((value, i) => value - x[i]);
  return largestMagnitude(miss) <= MOST_MISS * largestMagnitude(x);
}
