// What set-up finds out, and what a solve then costs.
import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { uncheckedBackendFor } from '../../src/backend/context.js';
import { cpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { across, discs, ROUGH_MEDIA } from '../support/rough-media.js';
import { HARD_PROBLEMS } from './hard-problems.js';
import { exactSolution } from './oracle.js';

test.each(Object.keys(ROUGH_MEDIA))("'auto' solves %s at 256² in at most 15 iterations", async (name) => {
  const solver = await owned(
    createPoissonSolver(await cpuContext(), ROUGH_MEDIA[name]([256, 256]), { precision: 'df64' }),
  );
  const { status, preconditioner, iterations } = await solver.solve(0, { rtol: 1e-8 });
  expect([status, preconditioner]).toEqual(['converged', 'amg']);
  expect(iterations).toBeLessThanOrEqual(15);
});

test('an easy problem keeps the structured cycle, and f32', async () => {
  const size = [96, 96];
  const costOf = async (problem) => {
    const context = await cpuContext();
    const { preconditioner } = await (await owned(createPoissonSolver(context, problem))).solve(1);
    return { preconditioner, bytes: context.stats().liveBytes };
  };
  const easy = await costOf(across(size, { solid: (x, y) => Math.hypot(x - 40, y - 50) < 20 }));
  const contrasting = await costOf(discs(size, 1000, 3));
  expect([easy.preconditioner, contrasting.preconditioner]).toEqual(['multigrid', 'multigrid']);
  expect(contrasting.bytes / easy.bytes).toBeGreaterThan(1.8);
});

test('a cycle that was named is kept where it misses a mode, and its error is measured', async () => {
  const { problem } = HARD_PROBLEMS.find(({ name }) => name === 'two wires under multigrid');
  const solver = await owned(createPoissonSolver(await cpuContext(), problem, { method: 'multigrid', multigrid: {} }));
  const result = await solver.solve(0, { maxIterations: 40, verify: true });
  const error = relativeError(result.solution, exactSolution(problem, 0));
  expect([result.converged, result.preconditioner, error > 1e-3]).toEqual([false, undefined, true]);
  expect(result.errorEstimate / error).toBeCloseTo(1, 0);
  expect(result.verification.error / error).toBeCloseTo(1, 4);
});

test('a problem too large for a wider precision is still solved, and judged honestly', async () => {
  const context = await cpuContext();
  uncheckedBackendFor(context, 'f32').maxVectorBytes = 5 * 64 * 64;
  const problem = { grid: { size: [64, 64], centering: 'cell' }, boundary: { type: 'neumann' }, reaction: 1e-2 };
  const rhs = randomValues(64 * 64);
  const solver = await owned(createPoissonSolver(context, problem, { method: 'cg', preconditioner: 'fft' }));
  const { solution, errorEstimate } = await solver.solve(rhs);
  expect(relativeError(solution, exactSolution(problem, rhs))).toBeLessThanOrEqual(errorEstimate);
  expect(errorEstimate).toBeLessThan(1e-3);
});

test('a large grid keeps f32 at a contrast of 900, and an audit mends sources that cancel there', async () => {
  const n = 364;
  const grid = { size: [n, n], centering: 'cell', spacing: 1 };
  const problem = { grid, coefficient: (x, y) => (Math.max(Math.abs(x - 114), Math.abs(y - 114)) < 15 ? 900 : 1) };
  const rhs = (x, y) => (problem.coefficient(x, y) > 1 ? (x < 108 ? 0.7 : -0.3) : 0);
  const context = await cpuContext();
  const solver = await owned(createPoissonSolver(context, problem));
  expect(context.stats().liveBytes / n ** 2).toBeLessThan(80);
  const { status, solution, errorEstimate } = await solver.solve(rhs);
  const reference = await (await owned(createPoissonSolver(context, problem, { precision: 'f64' }))).solve(rhs);
  expect(status).toBe('converged');
  expect(relativeError(solution, reference.solution)).toBeLessThanOrEqual(errorEstimate);
});
