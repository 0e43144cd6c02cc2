// Matrix Market holds a vector as a matrix of one column.
import type { CsrMatrix } from 'gridsolve';

export function asColumn(values: Float32Array | Float64Array): CsrMatrix {
  const rows = values.length;
  const rowOffsets = Uint32Array.from({ length: rows + 1 }, (_, row) => row);
  return { rows, columns: 1, rowOffsets, columnIndices: new Uint32Array(rows), values };
}

export function fromColumn({ rows, rowOffsets, values }: CsrMatrix): Float64Array {
  return Float64Array.from({ length: rows }, (_, row) =>
    rowOffsets[row + 1] > rowOffsets[row] ? values[rowOffsets[row]] : 0,
  );
}
