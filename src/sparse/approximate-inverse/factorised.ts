// Kolotilina and Yeremin's factorised approximate inverse (1993) of a symmetric matrix: M = G·Gᵀ, with G triangular on
// the pattern of A and the diagonal of Gᵀ·A·G all ±1. M is positive definite whether A is or not.
import { fitInPlace } from '../../dense/gram-schmidt.js';
import type { SquareMatrix } from '../../matrix/square-matrix.js';
import { entryAt, gatherColumns, heaviest, neighboursOf, type SparseVector } from './sparse-rows.js';

/** The most entries off the diagonal in a column of G. */
const WIDTH = 32;
const SCALING_ROUNDS = 10;
/** Once A is scaled, a diagonal entry below this is no pivot. That of a definite matrix is near 1. */
const WEAK = 1e-2;
/** Bounds on a column's pivot and entries, beyond which its block of A is taken for singular. */
const LEAST_PIVOT = 1e-6;
const LARGEST_ENTRY = 100;

/** Ruiz's iteration: the s for which the largest magnitude in each row of diag(s)·A·diag(s) is about 1. */
function equilibrate({ diagonal, offsets, columns, values }: SquareMatrix): Float64Array {
  let scales = diagonal.map(() => 1);
  for (let round = 0; round < SCALING_ROUNDS; round++) {
    scales = scales.map((scale, row, all) => {
      let peak = Math.abs(diagonal[row]) * scale;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        peak = Math.max(peak, Math.abs(values[at]) * all[columns[at]]);
      }
      return peak === 0 ? scale : Math.sqrt(scale / peak);
    });
  }
  return scales;
}

/** Returns G. */
export function inverseFactor(matrix: SquareMatrix): SquareMatrix {
  const scales = equilibrate(matrix);
  const scaled = (row: number, column: number) => scales[row] * entryAt(matrix, row, column) * scales[column];
  const weak = scales.map((_, row) => Number(Math.abs(scaled(row, row)) < WEAK));
  const work = new Float64Array(WIDTH * (WIDTH + 1));

  return gatherColumns(scales.length, (j): SparseVector => {
    // Weak rows come last in the order, so that a constraint's pivot is its local Schur complement.
    const earlier = neighboursOf(matrix, j).filter((k) => !weak[k] && (k < j || weak[j]));
    const block = heaviest(earlier, WIDTH, (k) => Math.abs(scaled(j, k)));
    const indices = [...block, j];
    indices.forEach((column, n) => block.forEach((row, i) => (work[n * block.length + i] = scaled(row, column))));
    // g = (−y, 1) is A-orthogonal to the block, and has g·A·g = pivot.
    const y = fitInPlace(work, block.length, block.length);
    const pivot = Math.abs(block.reduce((rest, k, i) => rest - y[i] * scaled(j, k), scaled(j, j)));
    if (!(pivot > LEAST_PIVOT && y.every((entry) => Math.abs(entry) < LARGEST_ENTRY))) {
      return { indices: [j], values: [scales[j]] };
    }
    return { indices, values: indices.map((k, i) => ((k === j ? 1 : -y[i]) * scales[k]) / Math.sqrt(pivot)) };
  });
}
