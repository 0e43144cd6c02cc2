import { norm } from '../dense/lines.js';

export const EPSILON = Number.EPSILON;

export const twoNorm = (values: ArrayLike<number>) => norm(values, 0, values.length);

export const allFinite = (values: readonly number[]) => values.every(Number.isFinite);

/** x + factor·step */
export const along = (x: readonly number[], factor: number, step: ArrayLike<number>) =>
  x.map((value, i) => value + factor * step[i]);

/** x + factor·Σ weightₖ·vectorₖ */
export const combine = (x: readonly number[], factor: number, weights: readonly number[], vectors: number[][]) =>
  x.map((value, i) => value + factor * weights.reduce((sum, weight, k) => sum + weight * vectors[k][i], 0));

/** A·x, for A row by row. */
export const times = (a: ArrayLike<number>, x: readonly number[]) =>
  Array.from({ length: a.length / x.length }, (_, i) =>
    x.reduce((sum, value, j) => sum + a[i * x.length + j] * value, 0),
  );

/** Aᵀ·y */
export function transposeTimes(a: ArrayLike<number>, y: readonly number[]): number[] {
  const columns = a.length / y.length;
  return Array.from({ length: columns }, (_, j) => y.reduce((sum, value, i) => sum + a[i * columns + j] * value, 0));
}
