/**
 * Dense linear algebra, on either backend.
 *
 * @module gridsolve/dense
 */
export { multiply } from './routines/multiply.js';
export { solve } from './routines/solve.js';
export { leastSquares } from './routines/least-squares.js';
export { cholesky, lu, qr } from './routines/factorisations.js';
export { eig, eigh } from './routines/eigenproblems.js';
export { svd } from './routines/svd.js';
export type { DenseMatrix, DenseOptions, DenseResult, EighOptions, LeastSquaresOptions } from './routines/types.js';
