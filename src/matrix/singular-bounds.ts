// The range of a matrix's nonzero singular values, as far as the host can tell it cheaply.
import { largestMagnitude } from '../base/precision.js';
import { rowSizes, type SquareMatrix } from './square-matrix.js';

/** The squared 2-norms of the rows that are not empty, ascending. */
function rowSquares({ diagonal, offsets, values }: SquareMatrix): Float64Array {
  const squares = diagonal.map((entry, row) => {
    let sum = entry ** 2;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sum += values[at] ** 2;
    return sum;
  });
  return squares.filter((square) => square > 0).sort();
}

const rootOfSum = (squares: Float64Array) => Math.sqrt(squares.reduce((sum, square) => sum + square, 0));

/** y = (A·x − factor·y) / norm, which has length 1. Returns that norm. */
function nextUnitVector(
  { diagonal, offsets, columns, values }: SquareMatrix,
  x: Float64Array,
  factor: number,
  y: Float64Array,
) {
  let square = 0;
  for (let row = 0; row < y.length; row++) {
    let sum = diagonal[row] * x[row] - factor * y[row];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sum += values[at] * x[columns[at]];
    square += (y[row] = sum) ** 2;
  }
  const norm = Math.sqrt(square);
  for (let row = 0; norm > 0 && row < y.length; row++) y[row] /= norm;
  return norm;
}

/** The most entries that the probe visits, and the share of one mode's weight in it that it may leave unexplained. */
const PROBE_WORK = 3e7;
const UNEXPLAINED = 1e-3;

/**
 * An upper bound on the least singular value above `zero`, from LSQR's recurrences for a right-hand side that holds
 * every mode. A caller's own may hold too little of a small one for a solve to meet it, and x would then lack it.
 * The probe ends where ‖Aᵀr‖ / ‖r‖ falls to `floor`.
 */
function probeLeast(matrix: SquareMatrix, transposed: SquareMatrix, [zero, floor]: number[], rank: number): number {
  const size = matrix.diagonal.length;
  const steps = Math.min(20 * rank, Math.floor(PROBE_WORK / (2 * (matrix.values.length + 2 * size))));
  const u = rowSizes(matrix).map((filled, row) => filled && Math.sin((row + 1) ** 2));
  const v = new Float64Array(size);
  let phiBar = nextUnitVector(matrix, v, -1, u);
  let alpha = nextUnitVector(transposed, u, 0, v);
  let [rhoBar, wSquare, least] = [alpha, 1, Infinity];
  /** The bound at the first moment when the rest of the residual could have been taken for a null vector. */
  let early: number | undefined;
  for (let step = 0; step < steps && rhoBar > floor && phiBar > UNEXPLAINED; step++) {
    if (rhoBar <= zero) early ??= least;
    const beta = nextUnitVector(matrix, v, alpha, u);
    alpha = nextUnitVector(transposed, u, beta, v);
    const rho = Math.hypot(rhoBar, beta);
    // ‖A·w‖ = ρ
    least = Math.min(least, rho / Math.sqrt(wSquare));
    wSquare = 1 + wSquare * ((alpha * beta) / rho ** 2) ** 2;
    phiBar *= beta / rho;
    rhoBar *= alpha / rho;
  }
  return least > zero ? least : (early ?? least);
}

/** Upper bounds on the largest singular value, and on the least of those that `noise` times the largest does not hide. */
export function singularBounds(matrix: SquareMatrix, transposed: SquareMatrix, noise: number) {
  const [rows, columns] = [rowSquares(matrix), rowSquares(transposed)];
  const rank = Math.min(rows.length, columns.length);
  if (rank === 0) return { largest: 1, least: 1 };
  const schur = Math.sqrt(largestMagnitude(rowSizes(matrix)) * largestMagnitude(rowSizes(transposed)));
  const largest = Math.min(schur, rootOfSum(rows));
  // A row or column counts however small it is. The k − 1 largest alone have a rank below k, so σₖ is at most the
  // norm of the others (Eckart and Young).
  const others = (squares: Float64Array) => rootOfSum(squares.subarray(0, squares.length - rank + 1));
  const probed = probeLeast(matrix, transposed, [noise * largest, Math.max(noise / 1024, 2 ** -52) * largest], rank);
  return { largest, least: Math.min(largest, others(rows), others(columns), probed) };
}
