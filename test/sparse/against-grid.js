import { expect } from 'vitest';
import { assemble, createPoissonSolver } from '../../src/index.js';
import { randomProblem } from '../discretisation/random-problems.js';
import { relativeError } from '../support/numbers.js';
import { solveOnce } from './solve-once.js';

/** Solves the first `count` nonsingular random problems in df64, on their grid and as an assembled matrix. */
export async function expectGridAgreement(context, count) {
  const precision = 'df64';
  for (let seed = 0; count > 0; seed++) {
    const { problem, rhs } = randomProblem(seed);
    const system = assemble(problem, rhs);
    const solver = await createPoissonSolver(context, problem, { precision });
    const onGrid = await solver.solve(rhs).finally(() => solver.destroy());
    if (onGrid.rhsShift !== undefined || system.indices.length === 0) continue;
    const { status, method, solution } = await solveOnce(context, system.matrix, { precision }, system.rhs);
    expect([status, method], `seed ${seed}`).toEqual(['converged', 'direct']);
    const expected = Float64Array.from(system.indices, (index) => onGrid.solution[index]);
    expect(relativeError(solution, expected), `seed ${seed}`).toBeLessThanOrEqual(1e-11);
    count--;
  }
}
