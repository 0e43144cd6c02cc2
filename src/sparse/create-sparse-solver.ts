import { padToFour } from '../backend/backend.js';
import { isArrayLike, show } from '../base/checks.js';
import type { Context } from '../backend/context.js';
import { invalidInput } from '../base/errors.js';
import { createSolver } from '../solver/create-solver.js';
import type { Solver } from '../solver/types.js';
import { buildMethod } from './build-method.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import { directBuilder } from './direct-method.js';
import { withLimits } from './limits.js';
import { checkShape, checkSparseOptions, type SparseOptions } from './options.js';
import { planSolve } from './plan.js';
import { takeSnapshot } from './snapshot.js';

/**
 * Prepares to solve A·x = b for a sparse matrix, which it copies; if that is not square, in the least-squares sense.
 * A right-hand side is a number, an array with one value for each row, or a `GPUBuffer`, and a guess has one value for
 * each column. Columns may be in any order, and repeated entries are summed.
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
  const { precision } = settings;
  const snapshot = takeSnapshot(matrix, precision);
  checkShape(matrix, settings);
  const plan = planSolve(snapshot, settings);
  const { rows, columns } = matrix;
  const size = Math.max(rows, columns);
  const counts = rows === columns ? undefined : { rhs: rows, solution: columns };
  const direct = plan.method === 'direct' ? directBuilder(snapshot.matrix, settings) : undefined;
  const solver = await createSolver(context, {
    precision,
    build: async (scope) => ({
      layout: { size: [size, 1, 1], pitch: padToFour(size), margin: [0, 0, 0], counts },
      unit: snapshot.unit,
      method: withLimits(
        direct ? await direct(scope) : buildMethod(scope, snapshot.matrix, plan, settings),
        snapshot,
        plan,
        settings,
      ),
    }),
    sample: (name, values) =>
      counts && name !== 'rhs' ? checkVector(name, values, columns, 'column') : checkVector(name, values, rows),
    describeIndex: (index) => `row ${index}`,
  });
  if (settings.signal?.aborted) solver.destroy();
  settings.signal?.throwIfAborted();
  return solver;
}

function checkVector(name: string, values: unknown, rows: number, each = 'row'): number | ArrayLike<number> {
  if (Number.isFinite(values)) return values as number;
  if (!isArrayLike(values) || values.length !== rows) {
    const given = (values as CsrMatrix | undefined)?.rowOffsets
      ? "a matrix: for one column, pass its 'values'"
      : show(values);
    throw invalidInput(`${name} must be a finite number or ${rows} values, one for each ${each}, but is ${given}.`);
  }
  for (let row = 0; row < rows; row++) {
    if (!Number.isFinite(values[row])) {
      throw invalidInput(`${name} is ${show(values[row])} in row ${row}. Every value must be a finite number.`);
    }
  }
  return values;
}
