// What the page works out about a matrix by itself, in f64.
import type { CsrMatrix } from 'gridsolve';

export interface Facts {
  square: boolean;
  symmetric: boolean;
  /** Symmetric, with no quick proof that it is neither positive nor negative definite. */
  mayBeDefinite: boolean;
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

/** xᵀAx keeps one sign if A is definite. This tries each unit vector, each linked pair of them, and all ones. */
function mayBeDefinite(matrix: CsrMatrix): boolean {
  const { rows, rowOffsets, columnIndices, values } = matrix;
  const sign = Math.sign(entryAt(matrix, 0, 0));
  const roots = Float64Array.from({ length: rows }, (_, row) => Math.sqrt(sign * entryAt(matrix, row, row)));
  if (!roots.every((root) => root > 0)) return false;
  // A semidefinite matrix, whose entries a file has rounded, must pass.
  const slack = 1e-5;
  let [sum, size] = [0, 0];
  for (let row = 0; row < rows; row++) {
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) {
      if (Math.abs(values[at]) > (1 + slack) * roots[row] * roots[columnIndices[at]]) return false;
      sum += sign * values[at];
      size += Math.abs(values[at]);
    }
  }
  return sum >= -slack * size;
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
  return {
    square: rows === columns,
    symmetric,
    mayBeDefinite: symmetric && mayBeDefinite(matrix),
    bandwidth,
    longestRow,
    zerosOnDiagonal,
    magnitudes: greatest > 0 ? [least, greatest] : [0, 0],
  };
}

export function multiply({ rows, rowOffsets, columnIndices, values }: CsrMatrix, x: ArrayLike<number>): Float64Array {
  const product = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) product[row] += values[at] * x[columnIndices[at]];
  }
  return product;
}

const norm = (vector: Float64Array) => vector.reduce((length, value) => Math.hypot(length, value), 0);

function multiplyTransposed({ rows, columns, rowOffsets, columnIndices, values }: CsrMatrix, y: Float64Array) {
  const product = new Float64Array(columns);
  for (let row = 0; row < rows; row++) {
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) product[columnIndices[at]] += values[at] * y[row];
  }
  return product;
}

/**
 * For r = b − Ax: `plain` is ‖r‖₂ / ‖b‖₂, and `normal` is ‖Aᵀr‖₂ / ‖Aᵀb‖₂, which a least-squares solution brings to 0.
 * A denominator of 0 counts as 1.
 */
export function relativeResiduals(matrix: CsrMatrix, x: ArrayLike<number>, rhs: Float64Array) {
  const residual = multiply(matrix, x).map((value, row) => rhs[row] - value);
  const ratio = (r: Float64Array, b: Float64Array) => norm(r) / (norm(b) || 1);
  return {
    plain: ratio(residual, rhs),
    normal: ratio(multiplyTransposed(matrix, residual), multiplyTransposed(matrix, rhs)),
  };
}
