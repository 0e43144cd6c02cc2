// Entries in any order to CSR: a counting sort by row, then a sort of each row that needs one.
import type { CsrMatrix } from '../../matrix/csr-matrix.js';
import { MAX_ENTRIES } from './limits.js';

/** Indices count from 0. */
export interface Triplets {
  rows: Uint32Array;
  columns: Uint32Array;
  values: Float64Array;
}

const LONGEST_INSERTION_SORT = 32;

/** Sums duplicates in the order given. Unless `mirror` is 0, an entry off the diagonal has an image, times that. */
export function compress(rows: number, columns: number, triplets: Triplets, mirror: number): CsrMatrix {
  const { rows: rowOf, columns: columnOf, values: valueOf } = triplets;
  const rowOffsets = new Uint32Array(rows + 1);
  for (let n = 0; n < valueOf.length; n++) {
    rowOffsets[rowOf[n]]++;
    if (mirror && rowOf[n] !== columnOf[n]) rowOffsets[columnOf[n]]++;
  }
  for (let row = 0; row < rows; row++) rowOffsets[row + 1] += rowOffsets[row];
  const columnIndices = new Uint32Array(rowOffsets[rows]);
  const values = new Float64Array(columnIndices.length);
  const place = (row: number, column: number, value: number) => {
    const at = --rowOffsets[row];
    columnIndices[at] = column;
    values[at] = value;
  };
  for (let n = valueOf.length - 1; n >= 0; n--) {
    place(rowOf[n], columnOf[n], valueOf[n]);
    if (mirror && rowOf[n] !== columnOf[n]) place(columnOf[n], rowOf[n], mirror * valueOf[n]);
  }

  let kept = 0;
  for (let row = 0, start = 0; row < rows; row++) {
    const end = rowOffsets[row + 1];
    (end - start > LONGEST_INSERTION_SORT ? sortByKeys : sortByInsertion)(columnIndices, values, start, end);
    for (let at = start; at < end; at++) {
      if (at > start && columnIndices[at] === columnIndices[kept - 1]) values[kept - 1] += values[at];
      else {
        columnIndices[kept] = columnIndices[at];
        values[kept++] = values[at];
      }
    }
    rowOffsets[row + 1] = kept;
    start = end;
  }
  if (kept === values.length) return { rows, columns, rowOffsets, columnIndices, values };
  return { rows, columns, rowOffsets, columnIndices: columnIndices.slice(0, kept), values: values.slice(0, kept) };
}

function sortByInsertion(columns: Uint32Array, values: Float64Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const column = columns[next];
    const value = values[next];
    let at = next;
    for (; at > start && columns[at - 1] > column; at--) {
      columns[at] = columns[at - 1];
      values[at] = values[at - 1];
    }
    columns[at] = column;
    values[at] = value;
  }
}

/** A key holds a column and a place in the row, which the limits keep within 53 bits. */
function sortByKeys(columns: Uint32Array, values: Float64Array, start: number, end: number): void {
  let sorted = start + 1;
  while (sorted < end && columns[sorted - 1] <= columns[sorted]) sorted++;
  if (sorted === end) return;
  const keys = new Float64Array(end - start).map((_, n) => columns[start + n] * MAX_ENTRIES + n).sort();
  const unsorted = values.slice(start, end);
  keys.forEach((key, n) => {
    const column = (columns[start + n] = Math.floor(key / MAX_ENTRIES));
    values[start + n] = unsorted[key - column * MAX_ENTRIES];
  });
}
