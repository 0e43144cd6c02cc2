// Dense matrices built from their singular values or eigenvalues, so that their least-squares solutions are known.
import { randomValues } from '../support/numbers.js';
import { fromDense } from './matrices.js';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Seeded orthonormal vectors, by Gram-Schmidt done twice. */
function orthonormal(size, seed) {
  const basis = [];
  while (basis.length < size) {
    let next = randomValues(size, 1000 * seed + basis.length);
    for (const known of [...basis, ...basis]) {
      const share = dot(known, next);
      next = next.map((value, i) => value - share * known[i]);
    }
    const length = Math.hypot(...next);
    basis.push(next.map((value) => value / length));
  }
  return basis;
}

const combine = (basis, weights) => basis[0].map((_, i) => weights.reduce((sum, w, k) => sum + w * basis[k][i], 0));

export const rectangular = (rows) => ({ ...fromDense(rows), columns: rows[0].length });

/**
 * A = U·diag(values)·Vᵀ, with V = U if `symmetric`. `x` is the least-squares solution of least norm for `b`, whose
 * residual has coordinates of up to `misfit`. `nullVector` is there if A has one.
 */
export function withSpectrum(rows, columns, values, { seed = 1, misfit = 0, symmetric = false } = {}) {
  const u = orthonormal(rows, seed);
  const v = symmetric ? u : orthonormal(columns, seed + 1);
  const entry = (i, j) => values.reduce((sum, value, k) => sum + value * (u[k][i] * v[k][j]), 0);
  const weights = randomValues(rows, seed);
  const image = weights.map((weight, k) => weight * (values[k] ?? misfit));
  return {
    matrix: rectangular(Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)))),
    x: combine(v, weights.subarray(0, values.length)),
    b: combine(u, image),
    nullVector: v[values.length],
  };
}

/** From 1 down to 1 / condition, in equal ratios. */
export const graded = (count, condition) =>
  Array.from({ length: count }, (_, k) => condition ** (-k / Math.max(1, count - 1)));
