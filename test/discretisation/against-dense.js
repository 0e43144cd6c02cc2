import { createPoissonSolver } from 'gridsolve';
import { expect } from 'vitest';
import { relativeError } from '../support/numbers.js';
import { denseSolve, denseSystem } from './dense-reference.js';
import { randomProblem } from './random-problems.js';

export const RELAXATIONS = ['jacobi', 'gauss-seidel', 'sor', 'ssor'];

export const ITERATIVE = {
  auto: {},
  multigrid: { method: 'multigrid' },
  cg: { method: 'cg' },
  ...Object.fromEntries(
    ['jacobi', 'ssor', 'chebyshev', 'multigrid', 'fft'].map((preconditioner) => [
      `cg with ${preconditioner}`,
      { method: 'cg', preconditioner },
    ]),
  ),
  ...Object.fromEntries(RELAXATIONS.map((method) => [method, { method }])),
};

/** Holds default solves of seeded random problems to a dense f64 solve. */
export async function expectDenseSolutions(context, options, seeds, tolerance) {
  for (const seed of seeds) {
    const { problem, rhs } = randomProblem(seed);
    const system = denseSystem(problem, rhs);
    const solver = await createPoissonSolver(context, problem, options);
    const { solution, status, rhsShift } = await solver.solve(rhs).finally(() => solver.destroy());
    // A slow relaxation stalls some roundings away from the solution, and says so.
    const mayStall = RELAXATIONS.includes(options.method);
    expect(status, `seed ${seed}`).toMatch(mayStall ? /converged|precision-limit/ : /converged/);
    expect(relativeError(solution, denseSolve(system)), `seed ${seed}`).toBeLessThanOrEqual(tolerance);
    expect(rhsShift === undefined, `seed ${seed}`).toBe(system.rhsShift === undefined);
    expect(relativeError([rhsShift ?? 0], [system.rhsShift ?? 0]), `seed ${seed}`).toBeLessThanOrEqual(tolerance);
  }
}

export const seedsFrom = (first, count, step = 1) => Array.from({ length: count }, (_, n) => first + step * n);
