import type { Operator, Preconditioner } from '../../methods/operator.js';
import { transpose, type SquareMatrix } from '../../matrix/square-matrix.js';
import { createSparseOperator } from '../operator.js';

/** Multiplies by `inverse`, which is M itself or, if `factorised`, the G of M = G·Gᵀ. */
export function createApproximateInverse(
  { scope, precision, length }: Operator,
  inverse: SquareMatrix,
  factorised: boolean,
): Preconditioner {
  const productWith = (matrix: SquareMatrix) => createSparseOperator(scope, precision, matrix).product();
  const last = productWith(inverse);
  const first = factorised ? { ...productWith(transpose(inverse)), y: scope.vector(precision, length) } : undefined;
  return {
    name: 'spai',
    precision,
    strong: false,
    symmetric: factorised,
    apply(r, z) {
      first?.run({ x: r, y: first.y });
      last.run({ x: first?.y ?? r, y: z });
    },
  };
}
