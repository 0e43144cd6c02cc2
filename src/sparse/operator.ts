import { padToFour, type Scope, type Vector } from '../backend/backend.js';
import { flat } from '../vectors/flat.js';
import { createSum, summing } from '../vectors/sum-kernels.js';
import type { Operator } from '../methods/operator.js';
import { innerPrecision, largestMagnitude, type Precision } from '../base/precision.js';
import { jacobiKernel, productKernel, residualKernel, spillKernel } from '../matrix/product-kernels.js';
import { sliceMatrix, type Slices } from '../matrix/slices.js';
import { radiusRatio, rowSizes, type SquareMatrix } from '../matrix/square-matrix.js';
import { prepareFactoredInverse, prepareForwardUpdate } from './substitution.js';

/** The factors of SOR's splitting: D/ω in place of the diagonal. */
export const relaxationFactors = (matrix: SquareMatrix, omega: number): SquareMatrix => ({
  ...matrix,
  diagonal: matrix.diagonal.map((entry) => entry / omega),
});

/** Puts the matrix on the device. `rowsOf(x)` sums what long rows spilled, and returns a row kernel's buffers. */
function uploadMatrix(scope: Scope, precision: Precision, matrix: SquareMatrix) {
  const { body, spills, anchored } = sliceMatrix(matrix);
  const upload = ({ indices, values }: Slices) => ({
    indices: scope.upload('u32', indices),
    values: scope.upload(precision, values),
  });
  const stages = spills.map((stage) => {
    const buffers = { ...upload(stage), y: scope.vector(precision, stage.rows) };
    const launch = scope.kernel(spillKernel, precision, flat(scope, stage.rows));
    return (x: Vector) => (launch({ ...buffers, x }), buffers.y);
  });
  const buffers = upload(body);
  const SPILLS = stages.length > 0;
  return {
    params: { ...flat(scope, body.rows), size: body.rows, ANCHORED: anchored, SPILLS },
    rowsOf: (x: Vector) => ({ ...buffers, x, spilled: SPILLS ? stages.reduce((y, stage) => stage(y), x) : undefined }),
  };
}

export function createSparseOperator(scope: Scope, precision: Precision, matrix: SquareMatrix): Operator {
  const { diagonal } = matrix;
  const length = padToFour(diagonal.length);
  const { params, rowsOf } = uploadMatrix(scope, precision, matrix);
  const summed = summing(scope, params);
  const operator: Operator = {
    scope,
    precision,
    length,
    unknowns: diagonal.length,
    norm: largestMagnitude(rowSizes(matrix)),
    jacobiRadius: 1 + radiusRatio(matrix),
    product() {
      const dot = createSum(scope, precision, summed.sums);
      const launch = scope.kernel(productKernel, precision, summed);
      return { dot, run: ({ x, y }) => launch({ ...rowsOf(x!), y, partials: dot.partials }) };
    },
    // Every method for sparse matrices keeps r in the operator's own precision.
    residual(output) {
      const squares = createSum(scope, innerPrecision(precision), summed.sums);
      const launch = scope.kernel(residualKernel, precision, { ...summed, STORE: output !== undefined });
      return {
        squares,
        run: ({ x, b, r, peaks }) => launch({ ...rowsOf(x!), b, r, peaks, partials: squares.partials }),
      };
    },
    jacobi(omega, fromZero) {
      const weights = scope.upload(
        precision,
        diagonal.map((entry) => omega / entry),
      );
      const launch = scope.kernel(jacobiKernel, precision, { ...params, FROM_ZERO: fromZero });
      return ({ b, x, next }) => launch({ ...(!fromZero && rowsOf(x!)), b, weights, next });
    },
    // A sweep as x += M⁻¹(b − A·x): half of its work is then parallel, and only the triangle's order is sequential.
    sor(omega, symmetric) {
      const residual = operator.residual(precision);
      const peaks = scope.vector('f32', 4);
      const factors = relaxationFactors(matrix, omega);
      const correction = symmetric
        ? prepareFactoredInverse(scope, precision, factors, { gain: 2 - omega, accumulate: true })
        : prepareForwardUpdate(scope, precision, factors);
      return {
        inPlace: true,
        run({ b, x, next }) {
          residual.run({ x, b, r: next, peaks });
          correction.apply(next, x);
        },
      };
    },
  };
  return operator;
}
