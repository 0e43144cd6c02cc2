// From the elements' small matrices to a sparse one, and from that to a part of it. Both write their rows in order:
// a mesher numbers its points all over the place, and adding each element to its own rows would miss the cache.
import { groupByKey } from '../direct/arrays.js';
import type { Rows, SquareMatrix } from '../matrix/square-matrix.js';
import type { Space } from './space.js';

/** Where entry (a, b) of a symmetric matrix lies, if its lower triangle is stored row by row. */
export const packed = (a: number, b: number) => (a < b ? (b * (b + 1)) / 2 + a : (a * (a + 1)) / 2 + b);

/** Adds to the row that is being written, whose end is offsets[row + 1], and keeps its columns ascending. */
function addToRow({ offsets, columns, values }: Rows, row: number, column: number, value: number): void {
  const end = offsets[row + 1];
  let at = end;
  while (at > offsets[row] && columns[at - 1] >= column) at--;
  if (at < end && columns[at] === column) return void (values[at] += value);
  for (let later = end; later > at; later--) {
    columns[later] = columns[later - 1];
    values[later] = values[later - 1];
  }
  columns[at] = column;
  values[at] = value;
  offsets[row + 1]++;
}

const allocate = (size: number, entries: number): SquareMatrix => ({
  diagonal: new Float64Array(size),
  offsets: new Uint32Array(size + 1),
  columns: new Uint32Array(entries),
  values: new Float64Array(entries),
});

/** `locals` has a packed matrix for each triangle. The sum has an entry for each two nodes that share one. */
export function sumElements({ elements, width, size, order, sides, areas }: Space, locals: Float64Array): SquareMatrix {
  // Two nodes lie on one side, or face each other across one triangle.
  const sideCount = sides.ends.length / 2;
  const matrix = allocate(size, 2 * (order === 1 ? sideCount : 3 * sideCount + 6 * areas.length));
  const uses = groupByKey(new Int32Array(elements.buffer, elements.byteOffset, elements.length), size);
  const stride = packed(width, 0);
  for (let row = 0; row < size; row++) {
    matrix.offsets[row + 1] = matrix.offsets[row];
    for (let use = uses.starts[row]; use < uses.starts[row + 1]; use++) {
      const triangle = Math.floor(uses.members[use] / width);
      const a = uses.members[use] - width * triangle;
      for (let b = 0; b < width; b++) {
        const value = locals[stride * triangle + packed(a, b)];
        if (b === a) matrix.diagonal[row] += value;
        else addToRow(matrix, row, elements[width * triangle + b], value);
      }
    }
  }
  return matrix;
}

/** For each node, its place among `kept`, or −1. */
export function rowsOf(kept: Uint32Array, size: number): Int32Array {
  const rows = new Int32Array(size).fill(-1);
  kept.forEach((node, row) => (rows[node] = row));
  return rows;
}

export const gather = (values: Float64Array, kept: Uint32Array) =>
  new Float64Array(kept.length).map((_, row) => values[kept[row]]);

/** The rows and columns of the nodes that are `kept`, in that order. */
export function restrictMatrix({ diagonal, offsets, columns, values }: SquareMatrix, kept: Uint32Array): SquareMatrix {
  const rows = rowsOf(kept, diagonal.length);
  const part = allocate(kept.length, columns.length);
  for (let row = 0; row < kept.length; row++) {
    const node = kept[row];
    part.diagonal[row] = diagonal[node];
    part.offsets[row + 1] = part.offsets[row];
    for (let at = offsets[node]; at < offsets[node + 1]; at++) {
      if (rows[columns[at]] >= 0) addToRow(part, row, rows[columns[at]], values[at]);
    }
  }
  const count = part.offsets[kept.length];
  return { ...part, columns: part.columns.subarray(0, count), values: part.values.subarray(0, count) };
}
