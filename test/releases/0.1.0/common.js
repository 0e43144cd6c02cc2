import { createContext } from 'gridsolve';
import { expect, onTestFinished } from 'vitest';

export async function open(options = { backend: 'cpu' }) {
  const context = await createContext(options);
  onTestFinished(() => context.destroy());
  return context;
}

/** Within `tolerance` times the largest expected value. */
export function expectNear(actual, expected, tolerance) {
  expect(actual.length).toBe(expected.length);
  const error = Math.max(...Array.from(expected, (value, i) => Math.abs(actual[i] - value)));
  expect(error).toBeLessThanOrEqual(tolerance * Math.max(...Array.from(expected, Math.abs)));
}

/** A function at the nodes of the unit square, with x fastest. */
export const sample = (n, at) =>
  Array.from({ length: n * n }, (_, i) => at((i % n) / (n - 1), Math.floor(i / n) / (n - 1)));

/** The five-point stencil is exact for this u. */
export const BUMP = {
  u: (x, y) => x * (1 - x) * y * (1 - y),
  f: (x, y) => 2 * (x * (1 - x) + y * (1 - y)),
};
