import { createNonlinearSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { bratu, centreOf, square } from './terms.js';

test.each([129, 513])(
  "Bratu's problem takes five Newton steps at most in f32, at %i²",
  async (n) => {
    const solver = await owned(createNonlinearSolver(await cpuContext(), { grid: square(n), nonlinear: bratu(6) }));
    const result = await solver.solve(0);
    expect(result.converged && result.iterations <= 5).toBe(true);
    // The continuous centre, less the five-point stencil's error of 0.163·h².
    expect(centreOf(result)).toBeCloseTo(0.79710906 - 0.163 / (n - 1) ** 2, 6);
  },
  120_000,
);
