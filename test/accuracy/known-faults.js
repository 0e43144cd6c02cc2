// The check of a hard problem, for either backend.
import { createPoissonSolver } from 'gridsolve';
import { expect } from 'vitest';
import { owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { ERROR_LIMITS } from './judge.js';
import { exactSolution, largest } from './oracle.js';

/** Holds a default f32 solve of one of HARD_PROBLEMS to its exact solution. */
export async function expectRightAnswer(context, { problem, rhs, options, solveOptions, right }) {
  const solver = await owned(createPoissonSolver(context, problem, options));
  const { status, solution, errorEstimate } = await solver.solve(rhs, solveOptions);
  const exact = exactSolution(problem, rhs);
  const error = relativeError(solution, exact);
  expect(status).toBe('converged');
  expect(error).toBeLessThanOrEqual(ERROR_LIMITS.f32);
  expect(errorEstimate).toBeLessThanOrEqual(ERROR_LIMITS.f32);
  expect(Math.abs(solution[right[0]] - right[1])).toBeLessThanOrEqual(ERROR_LIMITS.f32 * largest(exact));
}
