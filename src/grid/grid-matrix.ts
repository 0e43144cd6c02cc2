import type { Triple } from '../base/arrays.js';
import { pointAt } from '../discretisation/grid.js';
import type { SmallMatrix } from '../methods/multigrid/inverse-factor.js';

export interface Shape {
  size: Triple;
  pitch: number;
}

/**
 * A symmetric matrix on a grid, as differences: (A·e)ᵢ = Σ conductance·(eᵢ − eₙ) + leakᵢ·eᵢ. Every axis wraps
 * round; on one that is not periodic, the links across the end are 0. A point whose row is 0 is no unknown.
 */
export interface GridMatrix extends Shape {
  /** Half of the stencil's offsets. Each link also acts backwards. */
  links: Triple[];
  /** For each link, from a point to the point at that offset. */
  conductance: Float64Array[];
  leak: Float64Array;
}

export const AXES = [0, 1, 2];

export const perAxis = (value: (axis: number) => number) => AXES.map(value) as Triple;

export const volumeOf = (size: number[]) => size[0] * size[1] * size[2];

/** The points of a box, x fastest. */
export const pointsOf = (size: number[]) => Array.from({ length: volumeOf(size) }, (_, n) => pointAt({ size }, n));

/** The links of the full 3-, 9- or 27-point stencil: one along each axis, then the diagonals, as in relax.wgsl. */
export function linksOf(dimensions: number): Triple[] {
  const forward = pointsOf([3, 3, 3])
    .slice(14, 14 + (3 ** dimensions - 1) / 2)
    .map((point) => perAxis((axis) => point[axis] - 1));
  const isDiagonal = (link: Triple) => Number(link.filter(Boolean).length > 1);
  return forward.sort((a, b) => isDiagonal(a) - isDiagonal(b));
}

/** For an index within one period of the axis. */
export const wrap = (index: number, size: number) => (index < 0 ? index + size : index < size ? index : index - size);

export const wrappedIndex = ({ size, pitch }: Shape, i: number, j: number, k: number) =>
  wrap(i, size[0]) + pitch * (wrap(j, size[1]) + size[1] * wrap(k, size[2]));

export function diagonalOf(matrix: GridMatrix): Float64Array {
  const [nx, ny, nz] = matrix.size;
  const diagonal = matrix.leak.slice();
  matrix.links.forEach(([di, dj, dk], link) => {
    const values = matrix.conductance[link];
    for (let row = 0; row < ny * nz; row++) {
      const from = row * matrix.pitch;
      const to = wrappedIndex(matrix, 0, (row % ny) + dj, Math.floor(row / ny) + dk);
      for (let i = 0; i < nx; i++) {
        diagonal[from + i] += values[from + i];
        diagonal[to + wrap(i + di, nx)] += values[from + i];
      }
    }
  });
  return diagonal;
}

/** With a row for each index of the padded layout. */
export function toSmallMatrix(matrix: GridMatrix): SmallMatrix {
  const n = matrix.leak.length;
  const links = new Float64Array(n * n);
  for (const [i, j, k] of pointsOf(matrix.size)) {
    const from = wrappedIndex(matrix, i, j, k);
    matrix.links.forEach(([di, dj, dk], link) => {
      const to = wrappedIndex(matrix, i + di, j + dj, k + dk);
      links[Math.min(from, to) * n + Math.max(from, to)] += matrix.conductance[link][from];
    });
  }
  return { links, leak: matrix.leak };
}
