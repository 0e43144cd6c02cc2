// A residual is computed with an error of about ε·‖|A|·|x|‖. Where that could hide a miss of the tolerance, as it does
// once x has run off along a null vector, the host computes it again in extra precision. The matrix has any shape and rank.
import { lazy } from '../../base/lazy.js';
import { exponentOf, timesPowerOfTwo, UNIT_ROUNDOFF } from '../../base/precision.js';
import { rowSizes } from '../../matrix/square-matrix.js';
import type { ResidualCheck } from '../../solver/system.js';
import type { Snapshot } from '../snapshot.js';
import { exactResidual, normalise } from './exact-residual.js';

/** A miss is clear at this many times the tolerance. */
const CLEAR = 2;
/** The roundings of b that a residual may hold, however small the tolerance. */
const RHS_ROUNDINGS = 4;
/** With no right-hand side to look at, a residual is believed while its rounding is below this share of ‖b‖. */
const BELIEVED = 1e-2;

const normOf = (values: Float64Array) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));

export function residualCheckOf({ matrix, unit }: Snapshot): ResidualCheck {
  // A bound on ‖|S|·|x|‖₂ / max|x|, for the vectors' system.
  const termNorm = lazy(() => normOf(rowSizes(matrix)));
  function filledOut(values: Float64Array): Float64Array {
    const filled = new Float64Array(matrix.diagonal.length);
    filled.set(values);
    return filled;
  }
  return async ({ residual, tolerance, rhsNorm, size }, residuals, working, fetchData) => {
    if (!(residual <= tolerance && rhsNorm > 0)) return false;
    const roundoff = UNIT_ROUNDOFF[working];
    const allowed = CLEAR * Math.max(tolerance / rhsNorm, RHS_ROUNDINGS * roundoff);
    const floor = (roundoff * termNorm() * size) / rhsNorm;
    if (floor <= allowed) return false;

    const [solution, rhs] = await fetchData();
    if (!rhs) return floor > BELIEVED;
    const { b, x, exponent } = normalise(unit, rhs, solution);
    const norm = normOf(exactResidual(matrix, filledOut(b), filledOut(x)));
    if (norm / normOf(b) <= allowed) return false;
    residuals[residuals.length - 1] = timesPowerOfTwo(norm, exponent + exponentOf(unit));
    return true;
  };
}
