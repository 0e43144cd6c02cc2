// What the driver needs to confirm that a tolerance is met, for a matrix of any shape and rank.
import { lazy } from '../../base/lazy.js';
import { exponentOf, timesPowerOfTwo } from '../../base/precision.js';
import { rowSizes } from '../../matrix/square-matrix.js';
import type { ResidualCheck } from '../../solver/system.js';
import type { Snapshot } from '../snapshot.js';
import { exactResidual, normalise } from './exact-residual.js';

const normOf = (values: Float64Array) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));

export function residualCheckOf({ matrix, unit }: Snapshot): ResidualCheck {
  function filledOut(values: Float64Array): Float64Array {
    const filled = new Float64Array(matrix.diagonal.length);
    filled.set(values);
    return filled;
  }
  return {
    termNorm: lazy(() => normOf(rowSizes(matrix))),
    measure(rhs, solution) {
      const { b, x, exponent } = normalise(unit, rhs, solution);
      const norm = normOf(exactResidual(matrix, filledOut(b), filledOut(x)));
      return { norm: timesPowerOfTwo(norm, exponent + exponentOf(unit)), relative: norm / normOf(b) };
    },
  };
}
