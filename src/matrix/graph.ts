// What a matrix's graph tells about it. Row i has an edge to each column in which it has an entry.
import { rowSizes, transpose, type Rows, type SquareMatrix } from './square-matrix.js';

/** A breadth-first search, which gives each row that it newly reaches its distance from `queue`, counted from 1. */
function search({ offsets, columns }: Rows, queue: number[], distances: Uint32Array): void {
  for (const row of queue) distances[row] = 1;
  for (const row of queue) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (distances[columns[at]]) continue;
      distances[columns[at]] = distances[row] + 1;
      queue.push(columns[at]);
    }
  }
}

/** The most steps of a search through any connected part: between half the diameter and all of it. */
export function eccentricity(matrix: SquareMatrix): number {
  const distances = new Uint32Array(matrix.diagonal.length);
  distances.forEach((seen, root) => seen || search(matrix, [root], distances));
  return distances.reduce((most, distance) => Math.max(most, distance));
}

/**
 * Whether every row is diagonally dominant, and has a path to one that is strictly so. That proves the matrix
 * nonsingular (Shivakumar and Chew), and holds for every nonsingular grid problem.
 */
export function isChainedDominant(matrix: SquareMatrix, rounding: number): boolean {
  const margins = rowSizes(matrix).map((size, row) => (2 * Math.abs(matrix.diagonal[row])) / size - 1);
  if (!margins.every((margin) => margin >= -rounding)) return false;
  const strictRows: number[] = [];
  margins.forEach((margin, row) => margin > rounding && strictRows.push(row));
  const distances = new Uint32Array(margins.length);
  search(transpose(matrix), strictRows, distances);
  return !distances.includes(0);
}
