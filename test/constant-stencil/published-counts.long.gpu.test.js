// Iteration counts from Mavroyiakoumou (2017) and from Schwarz and Köckler, Numerische Mathematik, Table 11.5.
import { createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { gpuContext, owned } from '../support/contexts.js';
import { randomValues } from '../support/numbers.js';
import { polynomial, residualNorm, sine, tabulate } from './model-problems.js';
import { boxSolver, contextFor, countsOf } from './solvers.js';

describe.each([
  ['webgpu', 'df64'],
  ['cpu', 'f64'],
])('on %s in %s', (backend, precision) => {
  const expectCount = ({ converged, iterations }, count) => {
    expect(converged).toBe(true);
    expect(Math.abs(iterations - count), `${iterations} for ${count}`).toBeLessThanOrEqual(
      precision === 'f64' ? 0 : Math.max(1, count / 200),
    );
  };

  test.each([
    [{ method: 'jacobi' }, 1892, 8650],
    [{ method: 'jacobi', omega: 2 / 3 }, 2845, 12980],
    [{ method: 'gauss-seidel' }, 959, 4407],
    [{ method: 'sor' }, 214, 193],
  ])('%j takes %i and %i iterations', async (options, onSine, onPolynomial) => {
    const solver = await boxSolver(backend, [49, 49], { ...options, precision });
    expectCount(await solver.solve(sine.rhs, { atol: 1e-8 }), onSine);
    expectCount(await solver.solve(polynomial.rhs, { atol: 1e-8 }), onPolynomial);
  });

  test('CG takes 1, 147 and 126 iterations', async () => {
    const solver = await boxSolver(backend, [49, 49], { method: 'cg', precision });
    expectCount(await solver.solve(sine.rhs, { atol: precision === 'f64' ? 1e-10 : 1e-8 }), 1);
    expectCount(await solver.solve(polynomial.rhs, { atol: 1e-10 }), 147);
    expectCount(await solver.solve(polynomial.rhs, { rtol: 1e-8 }), 126);
  });

  test('CG matches Table 11.5', async () => {
    for (const [nx, ny, count] of [
      [10, 6, 14],
      [20, 12, 30],
      [30, 18, 46],
      [40, 24, 62],
      [60, 36, 94],
      [80, 48, 125],
    ]) {
      const grid = { size: [nx + 2, ny + 2], spacing: 0.1 };
      const solver = await owned(createPoissonSolver(await contextFor(backend), { grid }, { method: 'cg', precision }));
      expectCount(await solver.solve(2, { rtol: 1e-6 }), count);
    }
  });

  test("Jacobi's factor is cos πh", async () => {
    const solver = await boxSolver(backend, [33, 33], { method: 'jacobi', precision });
    const { residuals } = await solver.solve(1, { rtol: 0, maxIterations: 600 });
    expect(residuals[600] / residuals[599]).toBeCloseTo(Math.cos(Math.PI / 32), 5);
  });

  test('each preconditioner saves the iterations that it should', async () => {
    const counts = {};
    for (const preconditioner of ['none', 'jacobi', 'ssor', 'chebyshev']) {
      const solver = await boxSolver(backend, [49, 49], { method: 'cg', preconditioner, precision });
      const result = await solver.solve(polynomial.rhs, { rtol: 1e-8 });
      expect(result).toMatchObject({ converged: true, preconditioner });
      counts[preconditioner] = result.iterations;
    }
    expect(Math.abs(counts.jacobi - counts.none)).toBeLessThanOrEqual(1);
    expect(counts.ssor).toBeLessThan(0.6 * counts.none);
    expect(counts.chebyshev).toBeLessThan(0.4 * counts.none);
  });

  test('SSOR goes even, odd, odd, even', async () => {
    const [n, omega] = [7, 1.4];
    const rhs = randomValues(n * n);
    const u = new Float64Array(n * n);
    for (const parity of [0, 1, 1, 0]) {
      for (let j = 1; j < n - 1; j++) {
        for (let i = 1 + ((1 + j + parity) % 2), at = i + n * j; i < n - 1; i += 2, at += 2) {
          u[at] += omega * ((rhs[at] / (n - 1) ** 2 + u[at - 1] + u[at + 1] + u[at - n] + u[at + n]) / 4 - u[at]);
        }
      }
    }
    const { solution } = await (
      await boxSolver(backend, [n, n], { method: 'ssor', omega, precision })
    ).solve(rhs, { rtol: 0, maxIterations: 1 });
    solution.forEach((value, at) => expect(value).toBeCloseTo(u[at], 14));
  });
});

test.each([65, 257, 1025])('multigrid-preconditioned CG on %i² points takes at most 8 iterations', async (n) => {
  const solver = await boxSolver('webgpu', [n, n], { method: 'cg', preconditioner: 'multigrid', precision: 'df64' });
  for (const rhs of [1, randomValues(n * n)]) {
    const { converged, iterations } = await solver.solve(rhs, { rtol: 1e-8 });
    expect(converged).toBe(true);
    expect(iterations).toBeLessThanOrEqual(8);
  }
});

test('over 5,000 iterations take at most 50 read-backs, and stop at the first that meets the tolerance', async () => {
  const solver = await boxSolver('webgpu', [49, 49], { method: 'jacobi', precision: 'df64' });
  const rhs = tabulate([49, 49], polynomial.rhs);
  let result;
  const { readbacks } = await countsOf(
    await gpuContext(),
    async () => (result = await solver.solve(rhs, { atol: 2e-5 })),
  );
  expect(result.iterations).toBeGreaterThan(5000);
  expect(readbacks).toBeLessThanOrEqual(50);
  expect(result.residuals.findIndex((residual) => residual <= 2e-5)).toBe(result.iterations);
  expect(residualNorm([49, 49], rhs, result.solution) / result.residuals.at(-1)).toBeCloseTo(1, 4);
});
