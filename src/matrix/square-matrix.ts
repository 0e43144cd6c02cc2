// The solver's own copy of a matrix, on the host in f64.
import { largestMagnitude } from '../base/precision.js';

/** Sparse rows: row i is the entries from offsets[i] up to offsets[i + 1]. */
export interface Rows {
  offsets: Uint32Array;
  columns: Uint32Array;
  values: Float64Array;
}

/** The diagonal is kept apart. The rows hold the other entries, with ascending columns and none twice. */
export interface SquareMatrix extends Rows {
  diagonal: Float64Array;
}

export function transpose({ diagonal, offsets, columns, values }: SquareMatrix): SquareMatrix {
  const size = diagonal.length;
  const starts = new Uint32Array(size + 1);
  for (let at = 0; at < columns.length; at++) starts[columns[at] + 1]++;
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const result = { diagonal, offsets: starts.slice(), columns: columns.slice(), values: values.slice() };
  for (let row = 0; row < size; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const to = starts[columns[at]]++;
      result.columns[to] = row;
      result.values[to] = values[at];
    }
  }
  return result;
}

/** The position of the first entry of `row` that is not left of `column`. */
export function lowerBound({ offsets, columns }: Rows, row: number, column: number): number {
  let low = offsets[row];
  let high = offsets[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The position of an entry off the diagonal, or −1. */
export function positionOf(matrix: Rows, row: number, column: number): number {
  const at = lowerBound(matrix, row, column);
  return at < matrix.offsets[row + 1] && matrix.columns[at] === column ? at : -1;
}

/** Gershgorin's radii: the sum of the magnitudes off the diagonal, for each row. */
function rowRadii({ diagonal, offsets, values }: SquareMatrix): Float64Array {
  const radii = new Float64Array(diagonal.length);
  for (let row = 0; row < radii.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) radii[row] += Math.abs(values[at]);
  }
  return radii;
}

/** The sum of all the magnitudes in each row. */
export const rowSizes = (matrix: SquareMatrix) =>
  rowRadii(matrix).map((radius, row) => radius + Math.abs(matrix.diagonal[row]));

/** The largest ratio of a row's radius to its diagonal entry: at most 1 for a diagonally dominant matrix. */
export const radiusRatio = (matrix: SquareMatrix) =>
  rowRadii(matrix).reduce((most, radius, row) => Math.max(most, radius && radius / Math.abs(matrix.diagonal[row])), 0);

/** The largest row sum of the skew part of D⁻¹A: about the largest imaginary part of its eigenvalues (Bendixson). */
export function skewness(matrix: SquareMatrix): number {
  const { diagonal, offsets, columns, values } = matrix;
  const sums = new Float64Array(diagonal.length);
  for (let row = 0; row < sums.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const mirror = positionOf(matrix, columns[at], row);
      const skew = Math.abs(values[at] / diagonal[row] - (mirror < 0 ? 0 : values[mirror] / diagonal[columns[at]])) / 2;
      sums[row] += skew;
      if (mirror < 0) sums[columns[at]] += skew;
    }
  }
  return largestMagnitude(sums);
}

/** The first entry off the diagonal that passes `test`, as [row, column]. */
export function findEntry(
  { offsets, columns, values }: Rows,
  test: (value: number, row: number, column: number) => boolean,
): [number, number] | undefined {
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (test(values[at], row, columns[at])) return [row, columns[at]];
    }
  }
  return undefined;
}

/** The first entry that differs from its mirror image by more than `tolerance` times the entries around it. */
export function findAsymmetry(matrix: SquareMatrix, tolerance: number): [number, number] | undefined {
  const { diagonal, values } = matrix;
  return findEntry(matrix, (value, row, column) => {
    const at = positionOf(matrix, column, row);
    const difference = Math.abs(at < 0 ? value : value - values[at]);
    if (difference <= tolerance * Math.abs(value)) return false;
    // An entry that came from cancellation carries the rounding error of larger ones.
    return difference > tolerance * Math.min(Math.abs(diagonal[row]), Math.abs(diagonal[column]));
  });
}
