import type { Context } from '../backend/context.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import { createSolver } from '../solver/create-solver.js';
import type { Solver } from '../solver/types.js';
import { sparseBlueprint } from './blueprint.js';
import { checkShape, checkSparseOptions, type SparseOptions } from './options.js';
import { checkSuitability } from './plan.js';
import { takeSnapshot } from './snapshot.js';
import { surveyOf } from './survey.js';

/**
 * Prepares to solve A·x = b for a sparse matrix, which it copies; if that is not square, in the least-squares sense.
 * A right-hand side is a number, an array with one value for each row, or a `GPUBuffer`, and a guess has one value for
 * each column. Columns may be in any order, and repeated entries are summed. With no tolerance, a solve is
 * `'converged'` only if its `errorEstimate` is at most 1e-2.
 *
 * @example
 * const solver = await createSparseSolver(context, matrix, { method: 'cg', preconditioner: 'ic' });
 * const { solution, status } = await solver.solve(rhs, { rtol: 1e-5 });
 */
export async function createSparseSolver(
  context: Context,
  matrix: CsrMatrix,
  options?: SparseOptions,
): Promise<Solver> {
  const settings = checkSparseOptions(options);
  const snapshot = takeSnapshot(matrix, settings.precision);
  checkShape(matrix, settings);
  checkSuitability(snapshot, settings);
  const survey = surveyOf(snapshot, settings.method);
  const solver = await createSolver(context, sparseBlueprint({ survey, settings }));
  const { signal } = settings;
  // They are for the creation alone, and not for what `verify` or an audit builds later.
  settings.signal = settings.onProgress = undefined;
  if (signal?.aborted) solver.destroy();
  signal?.throwIfAborted();
  return solver;
}
