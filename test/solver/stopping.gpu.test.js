import { createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { residualNorm, sine, solveExactly, tabulate } from '../constant-stencil/model-problems.js';
import { BACKENDS, boxSolver, contextFor, LIMIT } from '../constant-stencil/solvers.js';
import { owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';

const SIZE = [41, 35];
const RHS = randomValues(41 * 35).map((value) => value + 0.5);
const EXACT = solveExactly(SIZE, RHS);
const MULTIGRID_CG = { method: 'cg', preconditioner: 'multigrid' };
const METHODS = [{ method: 'multigrid' }, { method: 'cg' }, MULTIGRID_CG, { method: 'sor' }];

describe.each(BACKENDS)('on %s', (backend) => {
  test.each(METHODS)('%j lists true residuals at both ends, and honours each limit', async (options) => {
    const solver = await boxSolver(backend, SIZE, { ...options, precision: 'df64' });
    const initial = EXACT.map((value) => 3 * value);
    const rhsNorm = residualNorm(SIZE, RHS, new Float64Array(RHS.length));
    const result = await solver.solve(RHS, { initial, rtol: 1e-6, atol: 1e-9 });
    expect(result.residuals).toHaveLength(result.iterations + 1);
    expect(result.residuals[0] / rhsNorm).toBeCloseTo(2, 5);
    expect(result.residuals.at(-1) / residualNorm(SIZE, RHS, result.solution)).toBeCloseTo(1, 4);
    expect(result.residuals.findIndex((residual) => residual <= 1e-6 * rhsNorm)).toBe(result.iterations);
    expect(await solver.solve(RHS, { maxIterations: 2 })).toMatchObject({
      status: 'max-iterations',
      converged: false,
      iterations: 2,
    });
    expect(await solver.solve(RHS, { maxIterations: 0 })).toMatchObject({ status: 'max-iterations', iterations: 0 });
    expect(await solver.solve(RHS, { initial: EXACT, rtol: 1e-8 })).toMatchObject({ converged: true, iterations: 0 });
  });

  test.each(METHODS)('%j goes on past the solution when told to', async (options) => {
    const { status, iterations, solution, residuals } = await (
      await boxSolver(backend, SIZE, options)
    ).solve(RHS, { rtol: 0, maxIterations: 600 });
    expect([status, iterations]).toEqual(['max-iterations', 600]);
    expect(residuals.every(Number.isFinite)).toBe(true);
    expect(relativeError(solution, EXACT)).toBeLessThan(5e-6);
  });

  test.each(METHODS)('%j ends an unreachable tolerance where a default solve ends', async (options) => {
    const solver = await boxSolver(backend, SIZE, options);
    const byDefault = await solver.solve(RHS);
    for (const rtol of [1e-7, 1e-12, 0]) {
      const { status, iterations, solution } = await solver.solve(RHS, { rtol });
      expect([status, iterations]).toEqual(['precision-limit', byDefault.iterations]);
      expect(relativeError(solution, byDefault.solution)).toBeLessThan(1e-6);
    }
  });

  test.each(METHODS)('%j converges at once for f = 0', async (options) => {
    const solver = await boxSolver(backend, SIZE, options);
    for (const solve of [{}, { initial: 1 }, { rtol: 1e-3, initial: 1 }, { rtol: 0, maxIterations: 5 }]) {
      const { converged, residuals, solution } = await solver.solve(0, solve);
      expect([converged, residuals, solution.some(Boolean)]).toEqual([true, [0], false]);
    }
  });

  test.each(['f32', 'df64'])('a %s guess that is the solution converges at once', async (precision) => {
    for (const options of [{}, MULTIGRID_CG]) {
      const solver = await boxSolver(backend, SIZE, { ...options, precision });
      const { converged, iterations, solution } = await solver.solve(RHS, {
        initial: (await solver.solve(RHS)).solution,
      });
      expect(converged).toBe(true);
      expect(iterations).toBeLessThanOrEqual(1);
      expect(relativeError(solution, EXACT)).toBeLessThan(LIMIT[precision]);
    }
  });

  test.each(METHODS.slice(0, 3))('%j recovers from a guess far larger than the solution', async (options) => {
    const solver = await boxSolver(backend, SIZE, options);
    for (const initial of [1e3, 1e12, 1e35]) {
      const { converged, solution } = await solver.solve(RHS, { initial });
      expect(converged).toBe(true);
      expect(relativeError(solution, EXACT), `from ${initial}`).toBeLessThan(3e-6);
    }
  });

  test.each(['f32', 'df64'])('%s results and counts do not depend on the units', async (precision) => {
    for (const options of METHODS.slice(0, 3)) {
      const reference = await (await boxSolver(backend, SIZE, { ...options, precision })).solve(RHS, { rtol: 1e-4 });
      for (const [scale, width] of [
        [1e20, 1],
        [1e-20, 1],
        [1, 1e-9],
        [1e-20, 1e9],
      ]) {
        const grid = {
          size: SIZE,
          domain: [
            [0, width],
            [0, width],
          ],
        };
        const solver = await owned(createPoissonSolver(await contextFor(backend), { grid }, { ...options, precision }));
        const rhs = RHS.map((value) => value * scale);
        const { iterations, residuals } = await solver.solve(rhs, { rtol: 1e-4 });
        expect(iterations).toBe(reference.iterations);
        expect(residuals[0] / scale / reference.residuals[0]).toBeCloseTo(1, 5);
        const exact = EXACT.map((value) => value * scale * width * width);
        expect(relativeError((await solver.solve(rhs)).solution, exact)).toBeLessThan(LIMIT[precision]);
      }
    }
  });

  test('a solution beyond f32 is refused, and fits df64', async () => {
    const solver = await boxSolver(backend, SIZE);
    for (const [scale, word] of [
      [1e60, /too large/],
      [1e-60, /too small/],
    ]) {
      const rhs = RHS.map((value) => value * scale);
      expect(await failureOf(solver.solve(rhs))).toMatchObject({
        code: 'invalid-input',
        message: expect.stringMatching(word),
      });
      const { solution } = await (await boxSolver(backend, SIZE, { precision: 'df64' })).solve(rhs);
      expect(
        relativeError(
          solution,
          EXACT.map((value) => value * scale),
        ),
      ).toBeLessThan(LIMIT.df64);
    }
  });

  test('f32 CG on 200² points meets its limit soon, with a good solution', async () => {
    const rhs = tabulate([200, 200], () => 1);
    const { status, iterations, solution, residuals } = await (
      await boxSolver(backend, [200, 200], { method: 'cg' })
    ).solve(rhs, { rtol: 1e-7 });
    expect(status).toBe('precision-limit');
    expect(iterations).toBeLessThan(800);
    expect(relativeError(solution, solveExactly([200, 200], rhs))).toBeLessThan(2e-6);
    expect(residuals.at(-1) / residualNorm([200, 200], rhs, solution)).toBeCloseTo(1, 1);
  });

  test('CG that lands on the solution in one step stays there', async () => {
    const solver = await boxSolver(backend, [33, 33], { method: 'cg' });
    const exact = solveExactly([33, 33], tabulate([33, 33], sine.rhs));
    for (const options of [{}, { rtol: 0, maxIterations: 400 }]) {
      expect(relativeError((await solver.solve(sine.rhs, options)).solution, exact)).toBeLessThan(1e-6);
    }
    expect(
      await (await boxSolver(backend, [3, 3], { method: 'cg' })).solve(1, { rtol: 0, maxIterations: 9 }),
    ).toMatchObject({ converged: true, iterations: 1 });
  });

  test.each(['jacobi', 'gauss-seidel', 'sor', 'ssor'])(
    '%s does not take small steps for convergence',
    async (method) => {
      for (const [precision, size] of [
        ['f32', SIZE],
        ['f32', [5, 5]],
        ['df64', [12, 9]],
      ]) {
        const rhs = tabulate(size, () => 1);
        const { status, solution } = await (await boxSolver(backend, size, { method, precision })).solve(rhs);
        const error = relativeError(solution, solveExactly(size, rhs));
        expect(status).toBe(size === SIZE ? 'precision-limit' : 'converged');
        expect(error).toBeLessThan(status === 'converged' ? LIMIT[precision] : 1e-4);
      }
    },
  );

  test('a run that blows up ends as diverged, with finite values and a usable solver', async () => {
    const solver = await boxSolver(backend, SIZE, { method: 'jacobi', omega: 1.9 });
    const before = await solver.solve(RHS, { rtol: 0, maxIterations: 3 });
    for (const options of [{}, { rtol: 0, maxIterations: 5000 }]) {
      const { status, solution, residuals } = await solver.solve(
        RHS.map((value) => 1e20 * value),
        options,
      );
      expect(status).toBe('diverged');
      expect([...solution, ...residuals].every(Number.isFinite)).toBe(true);
    }
    expect(await solver.solve(RHS, { rtol: 0, maxIterations: 3 })).toEqual(before);
  });

  test('a repeated solve gives the same bits', async () => {
    const solver = await boxSolver(backend, [150, 97], { method: 'cg' });
    expect(await solver.solve(1)).toEqual(await solver.solve(1));
  });
});
