// What a matrix's graph tells about it. Row i has an edge to each column in which it has an entry.
import type { Rows, SquareMatrix } from './square-matrix.js';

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

/** The levels of a solve with the deeper of the two triangles. */
export function triangleDepth({ diagonal: { length }, offsets, columns }: SquareMatrix): number {
  let depth = 0;
  for (const backwards of [false, true]) {
    // Rows that are still to come have level 0.
    const levels = new Uint32Array(length);
    for (let step = 0; step < length; step++) {
      const row = backwards ? length - 1 - step : step;
      let below = 0;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) below = Math.max(below, levels[columns[at]]);
      depth = Math.max(depth, (levels[row] = below + 1));
    }
  }
  return depth;
}
