import type { SquareMatrix } from './square-matrix.js';

/** A matrix in compressed sparse row form. Matrices that the library returns have ascending columns in each row. */
export interface CsrMatrix {
  rows: number;
  columns: number;
  /** Row i is the entries from rowOffsets[i] up to rowOffsets[i + 1]. */
  rowOffsets: Uint32Array;
  columnIndices: Uint32Array;
  values: Float32Array | Float64Array;
}

export function toCsr({ diagonal, offsets, columns, values: others }: SquareMatrix): CsrMatrix {
  const rows = diagonal.length;
  const rowOffsets = offsets.map((offset, row) => offset + row);
  const [columnIndices, values] = [new Uint32Array(rowOffsets[rows]), new Float64Array(rowOffsets[rows])];
  diagonal.forEach((entry, row) => {
    let middle = rowOffsets[row];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const to = columns[at] < row ? middle++ : at + row + 1;
      columnIndices[to] = columns[at];
      values[to] = others[at];
    }
    columnIndices[middle] = row;
    values[middle] = entry;
  });
  return { rows, columns: rows, rowOffsets, columnIndices, values };
}
