import { describe, expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { testLsqr } from './lsqr-behaviour.js';
import { mapEntries, multiply, norm, residualNorm, tridiagonal } from './matrices.js';
import { solveOnce } from './solve-once.js';
import { graded, rectangular, withSpectrum } from './spectral-matrices.js';

describe.each(['f32', 'df64', 'f64'])('in %s', (precision) => testLsqr(cpuContext, precision));

const solve = async (matrix, precision, b, options) =>
  solveOnce(await cpuContext(), matrix, { method: 'lsqr', precision }, b, options);

test("the residuals are those of Routh's bidiagonalisation", async () => {
  // He starts a 5 × 6 matrix from v = e₁, which is LSQR's start for its transpose and b = e₁.
  const entry = (i, j) => (i === j ? 5.5 - i : Number(Math.abs(i - j) === 1));
  const matrix = rectangular(Array.from({ length: 6 }, (_, i) => Array.from({ length: 5 }, (_, j) => entry(i, j))));
  const alphas = [5.5902, 4.5302, 3.5431, 2.5271, 1.0942];
  const betas = [1.7978, 1.5954, 1.3281, 0.8371, 0.3136];
  const { residuals } = await solve(matrix, 'f64', [1, 0, 0, 0, 0, 0], { rtol: 0, maxIterations: 5 });
  // The residual of a bidiagonal problem lies along its left null vector, whose entries have the ratios α / β.
  const nullVector = [1];
  alphas.forEach((alpha, k) => {
    nullVector.push((nullVector[k] * alpha) / betas[k]);
    expect(residuals[k + 1] * norm(nullVector)).toBeCloseTo(1, 3);
  });
});

test('each side has its own length', async () => {
  const { matrix, b, x } = withSpectrum(7, 3, [1, 1, 1]);
  expect((await failureOf(solve(matrix, 'f64', x))).message).toMatch(/rhs .* 7 values, one for each row/);
  expect((await failureOf(solve(matrix, 'f64', b, { initial: b }))).message).toMatch(/3 values, one for each column/);
  const { solution, verification } = await solve(matrix, 'f32', 2, { initial: 1, verify: true });
  expect([solution.length, verification.ok]).toEqual([3, true]);
});

test('a slow consistent system does not pass for an inconsistent one', async () => {
  const gapped = withSpectrum(8, 8, [1, 1, 0.9, 0.8, 0.7, 0.6, 0.5, 1e-4]).matrix;
  for (const matrix of [tridiagonal(100, [-1, 2, -1]), gapped]) {
    const b = new Float64Array(matrix.rows).fill(1);
    const { status, solution } = await solve(matrix, 'f64', b, { rtol: 1e-2 });
    expect(status).toBe('converged');
    expect(residualNorm(matrix, solution, b)).toBeLessThan(1e-2 * norm(b));
  }
});

test('no wrong answer is called converged', async () => {
  const cases = [1e3, 1e5, 1e7].map((condition) => withSpectrum(14, 8, graded(8, condition), { misfit: 0.1 }));
  const { matrix, x } = withSpectrum(9, 6, graded(6, 2));
  for (const scaleOf of [(row) => (row < 3 ? 1e9 : 1), (_, column) => (column < 3 ? 1e9 : 1)]) {
    const scaled = mapEntries(matrix, (value, row, column) => value * scaleOf(row, column));
    cases.push({ matrix: scaled, x, b: multiply(scaled, x) });
  }
  for (const { matrix, b, x } of cases) {
    for (const precision of ['f32', 'f64']) {
      const { converged, solution } = await solve(matrix, precision, b);
      expect(!converged || relativeError(solution, x) < 1e-2).toBe(true);
    }
  }
});
