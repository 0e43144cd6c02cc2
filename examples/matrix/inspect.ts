// What the page works out about a matrix by itself, in f64.
import type { CsrMatrix } from 'gridsolve';

export interface Facts {
  symmetric: boolean;
  /** The largest distance of an entry from the diagonal. */
  bandwidth: number;
  longestRow: number;
  zerosOnDiagonal: number;
  /** The least and the greatest magnitude of a nonzero entry. */
  magnitudes: [number, number];
}

/** By bisection: the library's matrices have ascending columns in each row. */
function entryAt({ rows, rowOffsets, columnIndices, values }: CsrMatrix, row: number, column: number): number {
  if (row >= rows) return 0;
  let [low, high] = [rowOffsets[row], rowOffsets[row + 1]];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columnIndices[middle] === column) return values[middle];
    if (columnIndices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return 0;
}

export function inspect(matrix: CsrMatrix): Facts {
  const { rows, columns, rowOffsets, columnIndices, values } = matrix;
  let symmetric = rows === columns;
  let [bandwidth, longestRow, zerosOnDiagonal, least, greatest] = [0, 0, 0, Infinity, 0];
  for (let row = 0; row < rows; row++) {
    longestRow = Math.max(longestRow, rowOffsets[row + 1] - rowOffsets[row]);
    if (row < columns && entryAt(matrix, row, row) === 0) zerosOnDiagonal++;
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) {
      const magnitude = Math.abs(values[at]);
      if (magnitude === 0) continue;
      bandwidth = Math.max(bandwidth, Math.abs(columnIndices[at] - row));
      least = Math.min(least, magnitude);
      greatest = Math.max(greatest, magnitude);
      symmetric &&= Math.abs(entryAt(matrix, columnIndices[at], row) - values[at]) <= 1e-12 * magnitude;
    }
  }
  return { symmetric, bandwidth, longestRow, zerosOnDiagonal, magnitudes: greatest > 0 ? [least, greatest] : [0, 0] };
}

export function multiply({ rows, rowOffsets, columnIndices, values }: CsrMatrix, x: ArrayLike<number>): Float64Array {
  const product = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) product[row] += values[at] * x[columnIndices[at]];
  }
  return product;
}

const norm = (vector: Float64Array) => vector.reduce((length, value) => Math.hypot(length, value), 0);

/** ‖b − Ax‖₂ / ‖b‖₂, or the plain ‖Ax‖₂ where b is 0. */
export function relativeResidual(matrix: CsrMatrix, x: ArrayLike<number>, rhs: Float64Array): number {
  return norm(multiply(matrix, x).map((value, row) => rhs[row] - value)) / (norm(rhs) || 1);
}
