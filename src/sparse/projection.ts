// For a symmetric matrix with floating parts. Rounding puts a constant into the residual there, which no step removes,
// and CG would in the end run off along it.
import type { Vector } from '../backend/backend.js';
import { innerPrecision } from '../base/precision.js';
import { transpose, type SquareMatrix } from '../matrix/square-matrix.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import { prepareAccumulate } from '../vectors/kernels.js';
import { sumByPart, type Floating } from './accuracy/floating.js';
import { createSparseOperator } from './operator.js';

/** The matrix that hands each floating row the value at its anchor, times the row's factor. */
function spreading({ anchors }: Floating, factors: Float64Array): SquareMatrix {
  const follows = (_: number, row: number) => anchors[row] >= 0 && anchors[row] !== row;
  const offsets = new Uint32Array(anchors.length + 1);
  anchors.forEach((anchor, row) => (offsets[row + 1] = offsets[row] + Number(follows(anchor, row))));
  const diagonal = factors.map((factor, row) => (anchors[row] === row ? factor : 0));
  return { diagonal, offsets, columns: new Uint32Array(anchors.filter(follows)), values: factors.filter(follows) };
}

/** Takes each part's weighted mean from a vector. */
function prepareCentring({ scope, precision, length }: Operator, floating: Floating, weights: Float64Array) {
  const totals = sumByPart(floating, weights);
  const shares = weights.map((weight, row) => weight / totals[floating.anchors[row]]);
  const productWith = (matrix: SquareMatrix) => createSparseOperator(scope, precision, matrix).product();
  const average = productWith(transpose(spreading(floating, shares)));
  const negate = productWith(spreading(floating, new Float64Array(weights.length).fill(-1)));
  const add = prepareAccumulate(scope, precision, length, precision);
  const [means, shift] = [0, 1].map(() => scope.vector(precision, length));
  const peaks = scope.vector(innerPrecision(precision), 4);
  return (x: Vector) => {
    average.run({ x, y: means });
    negate.run({ x: means, y: shift });
    add(shift, { x, peaks });
  };
}

/** The operator with a `projection`, for vectors of its own precision. */
export const withProjection = (operator: Operator, floating: Floating): Operator => ({
  ...operator,
  projection: () => prepareCentring(operator, floating, new Float64Array(operator.unknowns).fill(1)),
});

/**
 * Multigrid leaves an arbitrary constant in each part. This takes the one that Jacobi's preconditioner does, with
 * Σ aᵢᵢ·xᵢ = 0, which keeps x small where A would amplify its rounding most.
 */
export function withCentredOutput(
  operator: Operator,
  { diagonal }: SquareMatrix,
  floating: Floating,
  preconditioner: Preconditioner,
): Preconditioner {
  const centre = prepareCentring(
    operator,
    floating,
    diagonal.map((entry) => Math.abs(entry) || 1),
  );
  return { ...preconditioner, apply: (r, z) => (preconditioner.apply(r, z), centre(z)) };
}
