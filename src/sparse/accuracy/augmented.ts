// A least-squares problem of full rank as a square system (Björck, 1967), whose refinement measures LSQR's error:
//   tall:  α·s + A·x = b,  Aᵀ·s = 0          wide:  A·x = b,  Aᵀ·s + α·x = α·guess
import { exponentOf } from '../../base/precision.js';
import { rowSizes, transpose, type SquareMatrix } from '../../matrix/square-matrix.js';
import type { Snapshot } from '../snapshot.js';

/** α is best near the least singular value. This share of the smallest row or column is a guess at it. */
const ALPHA_SHARE = 2 ** -8;

/** The unknowns are s, one for each row, and then x. */
export function augment({ matrix, rows, columns: width }: Snapshot): SquareMatrix {
  const transposed = transpose(matrix);
  const sizes = rowSizes(rows > width ? transposed : matrix).filter((size) => size > 0);
  const alpha = ALPHA_SHARE * 2 ** exponentOf(sizes.reduce((least, size) => Math.min(least, size), sizes[0] ?? 1));
  const offsets = new Uint32Array(rows + width + 1);
  const columns: number[] = [];
  const values: number[] = [];
  const add = (column: number, value: number) => value && (columns.push(column), values.push(value));
  for (let row = 0; row < rows + width; row++) {
    const [block, own, shift] = row < rows ? [matrix, row, rows] : [transposed, row - rows, 0];
    let at = block.offsets[own];
    const end = block.offsets[own + 1];
    for (; at < end && block.columns[at] < own; at++) add(shift + block.columns[at], block.values[at]);
    add(shift + own, block.diagonal[own]);
    for (; at < end; at++) add(shift + block.columns[at], block.values[at]);
    offsets[row + 1] = columns.length;
  }
  const diagonal = new Float64Array(rows + width).map((_, row) => (row < rows === rows > width ? alpha : 0));
  return { diagonal, offsets, columns: Uint32Array.from(columns), values: Float64Array.from(values) };
}

/** The right-hand side and the unknowns of that system. After a guess, x is held to the solution that is nearest to it. */
export function augmentData({ diagonal }: SquareMatrix, b: Float64Array, x: Float64Array, guessed: boolean) {
  const [rhs, unknowns] = [0, 1].map(() => new Float64Array(diagonal.length));
  rhs.set(b);
  unknowns.set(x, b.length);
  return [guessed ? rhs.map((value, row) => value + diagonal[row] * unknowns[row]) : rhs, unknowns];
}
