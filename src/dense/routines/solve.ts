import type { Context } from '../../backend/context.js';
import { invalidInput } from '../../base/errors.js';
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import type { Engine } from '../engine.js';
import { forEachEntry, hostEngine } from '../host-engine.js';
import { dot, peakOf } from '../lines.js';
import { solveWithLu } from '../small.js';
import { entriesWhere, entryOf, pick, transposed, zeros, type Stack } from '../stack.js';
import { substituteVector } from '../substitution.js';
import { Call, leastNormal } from './call.js';
import { checkRightSide, checkSquare, matchBatches, nameOf, readMatrix } from './input.js';
import { negated, normalise, scale } from './scaling.js';
import { estimateError, type Inverse } from './solution-error.js';
import type { DenseMatrix, DenseOptions, DenseResult } from './types.js';

/** A way to solve a batch, which also gives each entry's factors for the error estimate. */
type Route = (a: Stack, b: Stack) => Promise<{ solution: Stack; inverseOf(entry: number): Inverse }>;

const byLu =
  (engine: Engine): Route =>
  async (a, b) => {
    const { factors, order, solution } = await engine.solve(a, b);
    return {
      solution,
      inverseOf: (entry) => solveWithLu.bind(undefined, entryOf(factors, entry), entryOf(order, entry)),
    };
  };

/** For the rare matrix whose entries grow too much under partial pivoting. */
const byQr =
  (engine: Engine): Route =>
  async (a, b) => {
    const { q, r } = await engine.qr(a);
    const lines = transposed(q);
    const inverseOf = (entry: number) => (vector: Float64Array) => {
      const x = vector.map((_, i) => dot(entryOf(lines, entry), i * a.rows, vector, 0, a.rows));
      substituteVector(entryOf(r, entry), 'upper', x);
      return x;
    };
    return { solution: await engine.divide(r, 'upper', await engine.multiply(lines, b)), inverseOf };
  };

/**
 * Solves A·X = B by LU with partial pivoting. `errorEstimate` is for max|x − x*| / max|x*| in the worst column, and errs
 * on the large side.
 *
 * @example
 * const a = { rows: 2, columns: 2, values: [2, 1, 1, 3] };
 * const { solution } = await solve(context, a, { rows: 2, columns: 1, values: [3, 4] }); // 1, 1
 */
export async function solve(
  context: Context,
  a: DenseMatrix,
  b: DenseMatrix,
  options?: DenseOptions,
): Promise<{ solution: DenseResult; errorEstimate: number }> {
  const call = new Call(context, options);
  const [matrix, right] = matchBatches(readMatrix('a', a), readMatrix('b', b));
  checkSquare(matrix, ' Use leastSquares for such a matrix.');
  checkRightSide(matrix, right);
  const [engine, host] = [await call.engine(), hostEngine(call.job)];
  const size = matrix.rows;
  scale(right, { rows: negated(normalise(matrix, 'rows')) });
  const [rows, columns] = [negated(normalise(matrix, 'columns')), normalise(right, 'columns')];
  const weightsOf = (entry: number) => {
    const own = rows.subarray(entry * size, (entry + 1) * size);
    const largest = own.reduce((a, b) => Math.max(a, b));
    return new Float64Array(own).map((exponent) => 2 ** (exponent - largest));
  };

  // An entry that one route cannot vouch for goes to the next.
  const x = zeros(size, right.columns, right.batch);
  let pending = entriesWhere(matrix, () => true);
  let error = 0;
  for (const route of [byLu(engine), ...(engine.precision === 'f64' ? [] : [byLu(host)]), byQr(host)]) {
    const [someA, someB] = [matrix, right].map((all) => (pending.length < all.batch ? pick(all, pending) : all));
    call.stage(0.8);
    const { solution, inverseOf } = await route(someA, someB);
    call.stage(0.95);
    const failed: number[] = [];
    await forEachEntry(call.job, pending.length, (place) => {
      const [entry, found] = [pending[place], entryOf(solution, place)];
      const estimate = estimateError(
        entryOf(someA, place),
        entryOf(someB, place),
        found,
        weightsOf(entry),
        inverseOf(place),
      );
      if (estimate === undefined) failed.push(entry);
      else error = Math.max(error, estimate);
      entryOf(x, entry).set(found);
    });
    pending = failed;
    if (pending.length === 0) break;
  }
  if (pending.length > 0) {
    throw invalidInput(`${nameOf(matrix, pending[0])} is singular, or too nearly so for f64. Use leastSquares.`);
  }
  const solution = call.output('solution', x, [matrix, right], { rows, columns });
  // Rounding to the result's type costs more in a column that lies below its normal numbers.
  const least = columns.reduce((least, _, at) => {
    const first = Math.floor(at / x.columns) * size * x.columns + (at % x.columns);
    return Math.min(least, peakOf(x.values, first, size, x.columns) || Infinity);
  }, leastNormal(call.precision));
  const rounding = UNIT_ROUNDOFF[call.precision] * (leastNormal(call.precision) / least);
  return call.finish({ solution, errorEstimate: error + rounding });
}
