import { createPoissonSolver } from 'gridsolve';
import { expect } from 'vitest';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';

export const boundary = { type: 'open' };
export const pointsOf = (size) => size.reduce((a, b) => a * b);
export const cornerSource = (size) => new Float64Array(pointsOf(size)).fill(1, 0, 1);
export const exactSolver = async (problem) =>
  owned(createPoissonSolver(await cpuContext(), { boundary, ...problem }, { precision: 'f64' }));
export const solveExactly = async (problem, rhs) => (await (await exactSolver(problem)).solve(rhs)).solution;

export async function expectGpuToKeepItsWord(precision, size, variant) {
  const problem = { grid: { size }, boundary, coefficient: 3 };
  const solver = await owned(createPoissonSolver(await gpuContext(variant), problem, { precision }));
  const f = randomValues(pointsOf(size));
  const result = await solver.solve(f, { verify: true });
  expect(result).toMatchObject({ status: 'converged', method: 'fft', iterations: 1, verification: { ok: true } });
  expect(relativeError(result.solution, await solveExactly(problem, f))).toBeLessThan(result.errorEstimate);
  expect(result.residuals[1] / result.residuals[0]).toBeLessThan(precision === 'f32' ? 1e-5 : 1e-12);
}
