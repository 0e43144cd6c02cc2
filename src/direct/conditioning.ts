// Rounding can leave every pivot of a singular matrix well above zero, so the finished factors are put to a test.
import { largestMagnitude } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { rowSizes } from '../matrix/square-matrix.js';
import { numericallySingular } from './errors.js';
import { solveScaled, type Panels } from './panels.js';
import type { ScaledMatrix } from './scaling.js';

/** Below this condition number a matrix is plainly regular. Above it, the scaling alone may be at fault. */
const DOUBTFUL = 2 ** 40;
/** A matrix is singular to rounding if changing each entry by this fraction can make it so. */
const ROUNDING = 2 ** -49;
/** The factors must also recover, to this fraction, the vector on which the matrix is weakest. */
const MOST_MISS = 0.1;

/**
 * A rough condition number of the scaled matrix B, from one step of inverse iteration on BᵀB. Throws if B is singular
 * to rounding, naming the row with the greatest weight in the combination of rows that vanishes.
 */
export function* checkConditioning(scaled: ScaledMatrix, panels: Panels): Steps<number> {
  // Of one sign, to meet a constant null vector squarely, and irregular, to miss no other.
  const probe = scaled.rowScales.map((_, i) => 1 + Math.sin(1 + i * i));
  const grown = solveScaled(panels, probe, true);
  const peak = largestMagnitude(grown);
  yield;
  const left = grown.map((value) => value / peak);
  const right = solveScaled(panels, left, false);
  yield;
  const condition = largestMagnitude(rowSizes(scaled.matrix)) * largestMagnitude(right);
  if (right.every(Number.isFinite) && (condition < DOUBTFUL || isRegular(scaled, panels, left, right)))
    return condition;
  throw numericallySingular(grown.findIndex((value) => !(Math.abs(value) < peak)));
}

/** With B·v = u, relative changes of uᵀu / (|u|ᵀ·|B|·|v|) make B singular, to first order and in any scaling. */
function isRegular({ matrix, rows }: ScaledMatrix, panels: Panels, u: Float64Array, v: Float64Array): boolean {
  const { diagonal, offsets, columns, values } = matrix;
  const product = new Float64Array(v.length);
  let [squares, magnitudes] = [0, 0];
  rows.forEach((row, i) => {
    let magnitude = Math.abs((product[row] = diagonal[i] * v[i]));
    for (let at = offsets[i]; at < offsets[i + 1]; at++) {
      product[row] += values[at] * v[columns[at]];
      magnitude += Math.abs(values[at] * v[columns[at]]);
    }
    squares += u[row] ** 2;
    magnitudes += Math.abs(u[row]) * magnitude;
  });
  if (!(squares > ROUNDING * magnitudes)) return false;
  const bound = MOST_MISS * largestMagnitude(v);
  return solveScaled(panels, product, false).every((value, i) => Math.abs(value - v[i]) <= bound);
}
