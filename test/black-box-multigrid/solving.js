import { createPoissonSolver } from 'gridsolve';
import { expect } from 'vitest';
import { randomValues } from '../support/numbers.js';

/** The result of a solve with a random right-hand side, which must reach an `rtol` of 1e-8. */
export async function solveRandom(context, problem, options) {
  const solver = await createPoissonSolver(context, problem, options);
  try {
    const rhs = randomValues(problem.grid.size.reduce((a, b) => a * b));
    const result = await solver.solve(rhs, { rtol: 1e-8 });
    expect(result.status).toBe('converged');
    return result;
  } finally {
    solver.destroy();
  }
}
