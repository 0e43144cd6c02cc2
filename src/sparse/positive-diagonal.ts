import type { SquareMatrix } from '../matrix/square-matrix.js';

/**
 * The matrix on which MINRES's preconditioner is built, so that it is positive definite: A or −A, whichever has more
 * positive entries on its diagonal, with the magnitudes of all of them. It is `matrix` itself where nothing changes.
 */
export function withPositiveDiagonal(matrix: SquareMatrix): SquareMatrix {
  const { diagonal, values } = matrix;
  if (diagonal.every((entry) => entry >= 0)) return matrix;
  const negates = diagonal.reduce((sum, entry) => sum + Math.sign(entry), 0) < 0;
  return { ...matrix, diagonal: diagonal.map(Math.abs), values: negates ? values.map((value) => -value) : values };
}
