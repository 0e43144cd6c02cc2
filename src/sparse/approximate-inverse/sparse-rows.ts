// What both kinds of approximate inverse need to read a matrix's rows and to gather their own.
import { positionOf, transpose, type SquareMatrix } from '../../matrix/square-matrix.js';

export const entryAt = (matrix: SquareMatrix, row: number, column: number) =>
  row === column ? matrix.diagonal[row] : (matrix.values[positionOf(matrix, row, column)] ?? 0);

/** The `count` indices of greatest weight, or all of them if there are no more. */
export function heaviest(indices: number[], count: number, weightOf: (index: number) => number): number[] {
  if (indices.length <= count) return indices;
  const weighted = indices.map((index) => ({ index, weight: weightOf(index) }));
  weighted.sort((a, b) => b.weight - a.weight);
  return weighted.slice(0, count).map(({ index }) => index);
}

/** The columns of a row's entries off the diagonal. */
export function neighboursOf({ offsets, columns }: SquareMatrix, row: number): number[] {
  const found = [];
  for (let at = offsets[row]; at < offsets[row + 1]; at++) found.push(columns[at]);
  return found;
}

export interface SparseVector {
  indices: number[];
  values: ArrayLike<number>;
}

/** The matrix whose columns `columnOf` gives, with their indices in any order. */
export function gatherColumns(size: number, columnOf: (column: number) => SparseVector): SquareMatrix {
  const diagonal = new Float64Array(size);
  const offsets = new Uint32Array(size + 1);
  const [rows, entries]: number[][] = [[], []];
  for (let column = 0; column < size; column++) {
    const { indices, values } = columnOf(column);
    indices.forEach((row, k) => {
      if (row === column) diagonal[row] = values[k];
      else if (values[k] !== 0) {
        rows.push(row);
        entries.push(values[k]);
      }
    });
    offsets[column + 1] = rows.length;
  }
  return transpose({ diagonal, offsets, columns: Uint32Array.from(rows), values: Float64Array.from(entries) });
}
