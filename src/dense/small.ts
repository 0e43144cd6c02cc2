// Synchronous f64 routines for the library's own small problems. Matrices are given row by row, and are not changed.
import { UNIT_ROUNDOFF } from '../base/precision.js';
import { finishSteps } from '../base/steps.js';
import { factorCholesky } from './cholesky.js';
import { findGeneralEigen } from './general-eigen.js';
import { factorQr, type QrPlan } from './householder.js';
import { addMultiple, dot, transpose, wholeBlock } from './lines.js';
import { factorWithRowPivots } from './row-pivoted-lu.js';
import { reduceToSchur } from './schur.js';
import { divideByTriangle, substituteVector } from './substitution.js';
import { diagonalise, type SymmetricEigen } from './tridiagonal-qr.js';

/** Only the upper triangle counts. */
export const symmetricEigen = (a: Float64Array, size: number) => finishSteps(diagonalise(a, size));

/** A·x = λ·M·x with XᵀM·X = I, for symmetric A and M. Undefined if M is not positive definite. */
export function symmetricEigenWithMass(a: Float64Array, mass: Float64Array, size: number): SymmetricEigen | undefined {
  const lower = mass.slice();
  if (finishSteps(factorCholesky(wholeBlock(lower, size), size)) < size) return undefined;
  const divided = (x: Float64Array) => divideByTriangle(lower, 'lower', transpose(x, size, size), size);
  const { values, vectors } = symmetricEigen(divided(divided(a)), size);
  return { values, vectors: divideByTriangle(transpose(lower, size, size), 'upper', vectors, size) };
}

export const generalEigen = (a: Float64Array, size: number) => finishSteps(findGeneralEigen(a, size));

export const realSchur = (a: Float64Array, size: number) => finishSteps(reduceToSchur(a, size));

export const thinQr = (a: ArrayLike<number>, rows: number, columns: number, plan?: QrPlan) =>
  finishSteps(factorQr(a, rows, columns, plan));

/** Factors A with partial pivoting, and returns b ↦ A⁻¹·b. Undefined if a pivot is 0. */
export function luSolver(a: ArrayLike<number>, size: number): ((b: ArrayLike<number>) => Float64Array) | undefined {
  const factors = Float64Array.from(a);
  const order = finishSteps(factorWithRowPivots(factors, size, size));
  if (order.some((_, i) => !factors[i * size + i])) return undefined;
  return (b) => solveWithLu(factors, order, b);
}

/** `factors` holds L and U, and row i of their product is row order[i] of A. */
export function solveWithLu(factors: Float64Array, order: ArrayLike<number>, b: ArrayLike<number>): Float64Array {
  const x = new Float64Array(order.length);
  for (let i = 0; i < x.length; i++) x[i] = b[order[i]];
  substituteVector(factors, 'unit-lower', x);
  substituteVector(factors, 'upper', x);
  return x;
}

/**
 * The shortest x that minimises ‖A·x − b‖₂, by a complete orthogonal decomposition (Golub and Van Loan, §5.5). The rank
 * ends at the first pivot that is no more than `cutoff` times the first.
 */
export function smallLeastSquares(
  a: ArrayLike<number>,
  rows: number,
  columns: number,
  b: ArrayLike<number>,
  cutoff = 2 * UNIT_ROUNDOFF.f64 * Math.max(rows, columns),
): { solution: Float64Array; rank: number } {
  const steps = Math.min(rows, columns);
  const { q, r, order } = thinQr(a, rows, columns, { pivoted: true });
  let rank = 0;
  while (rank < steps && Math.abs(r[rank * columns + rank]) > cutoff * Math.abs(r[0])) rank++;
  let y = new Float64Array(rank);
  for (let i = 0; i < rows; i++) addMultiple(y, 0, b[i], q, i * steps, rank);
  if (rank === columns) substituteVector(r, 'upper', y);
  else {
    const second = thinQr(transpose(r, rank, columns), columns, rank);
    substituteVector(transpose(second.r, rank, rank), 'lower', y);
    y = Float64Array.from(order, (_, j) => dot(second.q, j * rank, y, 0, rank));
  }
  const solution = new Float64Array(columns);
  order.forEach((column, j) => (solution[column] = y[j]));
  return { solution, rank };
}
