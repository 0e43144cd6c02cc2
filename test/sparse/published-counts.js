// Iteration counts from the literature and from SciPy, as tests for any backend and precision.
import { expect, test } from 'vitest';
import { assemble } from '../../src/index.js';
import { relativeError } from '../support/numbers.js';
import { corneredTridiagonal, multiply, norm, residualNorm } from './matrices.js';
import { solveOnce } from './solve-once.js';

const { PI, sin } = Math;
const SOURCES = {
  sine: (x, y) => 13 * PI ** 2 * sin(2 * PI * x) * sin(3 * PI * y),
  polynomial: (x, y) => -((x - 1) ** 3) * (42 * x * x - 24 * x + 2) * y * (y - 1) - 2 * x * x * (x - 1) ** 5,
};
const NEAR_OPTIMAL = 2 - (2 * PI) / 48;

/** Mavroyiakoumou (2017), Table 1: 49 × 49 points, to ‖r‖₂ ≤ 1e-8. */
export const ROW_ORDER = [
  { method: 'gauss-seidel', source: 'sine', count: 3256 },
  { method: 'gauss-seidel', source: 'polynomial', count: 4319 },
  { method: 'sor', omega: NEAR_OPTIMAL, source: 'sine', count: 275 },
  { method: 'sor', omega: NEAR_OPTIMAL, source: 'polynomial', count: 214 },
  { method: 'ssor', omega: NEAR_OPTIMAL, source: 'sine', count: 243 },
  { method: 'ssor', omega: NEAR_OPTIMAL, source: 'polynomial', count: 225 },
  { method: 'jacobi', source: 'sine', count: 1892 },
];

const PRECONDITIONED = [
  { preconditioner: 'none', count: 126 },
  { preconditioner: 'ssor', count: 58 },
  { preconditioner: 'ic', count: 49 },
  { preconditioner: 'mic', count: 32 },
  { preconditioner: 'ssor', omega: NEAR_OPTIMAL, count: 31 },
];

export function testPublishedCounts(openContext, precision, relaxations) {
  const slack = (count) => (precision === 'f64' ? 0 : Math.max(1, 0.005 * count));
  async function expectCount({ count, source = 'polynomial', ...options }, tolerance) {
    const { matrix, rhs } = assemble({ grid: { size: [49, 49] } }, SOURCES[source]);
    const { status, iterations } = await solveOnce(
      await openContext(),
      matrix,
      { ...options, precision },
      rhs,
      tolerance,
    );
    expect(status).toBe('converged');
    expect(Math.abs(iterations - count), `${iterations} iterations`).toBeLessThanOrEqual(slack(count));
  }

  test.each(relaxations)('$method takes $count sweeps on the $source problem', (row) =>
    expectCount(row, { atol: 1e-8 }),
  );

  test.each(PRECONDITIONED)('CG with $preconditioner takes $count iterations', (row) =>
    expectCount({ method: 'cg', ...row }, { rtol: 1e-8 }),
  );

  // SciPy's BiCG gives up at step 52, a few steps short of the tolerance.
  test.each([
    { method: 'bicgstab', count: 28 },
    { method: 'gmres', count: 50 },
    { method: 'bicg', count: 52 },
  ])('$method takes about $count steps on the nonsymmetric system', async ({ method, count }) => {
    const matrix = corneredTridiagonal();
    const ones = new Float64Array(matrix.rows).fill(1);
    const b = multiply(matrix, ones);
    const result = await solveOnce(await openContext(), matrix, { method, precision }, b, { rtol: 1e-12 });
    expect(result.status).toBe('converged');
    expect(Math.abs(result.iterations - count), `${result.iterations} steps`).toBeLessThanOrEqual(0.1 * count);
    expect(residualNorm(matrix, result.solution, b)).toBeLessThan(1.01e-12 * norm(b));
    expect(relativeError(result.solution, ones)).toBeLessThan(1e-10);
  });
}
