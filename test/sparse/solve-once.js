import { createSparseSolver } from '../../src/index.js';

/** Creates a solver, solves with it and destroys it. */
export async function solveOnce(context, matrix, options, rhs, solveOptions) {
  const solver = await createSparseSolver(context, matrix, options);
  try {
    return await solver.solve(rhs, solveOptions);
  } finally {
    solver.destroy();
  }
}
