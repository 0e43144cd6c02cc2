import type { Context } from '../../backend/context.js';
import { invalidInput } from '../../base/errors.js';
import type { Stack } from '../stack.js';
import { Call } from './call.js';
import { matchBatches, readMatrix, shapeOf } from './input.js';
import { exponentsOfColumns, exponentsOfRows, negated, normalise, rangeOf, scale } from './scaling.js';
import type { DenseMatrix, DenseOptions, DenseResult } from './types.js';

/** Products of values within this factor of 1 keep all their digits, in df64 too. */
const SAFE = 2 ** 36;

function isSafe({ values }: Stack): boolean {
  const [least, largest] = rangeOf(values);
  return least > 1 / SAFE && largest < SAFE;
}

/** Evens out each column of A with its row of B, and then scales A's rows and B's columns. */
function scaleFactors(a: Stack, b: Stack) {
  const rowsOfB = exponentsOfRows(b);
  const shifts = exponentsOfColumns(a).map((exponent, k) => (rowsOfB[k] - exponent) / 2);
  return {
    rows: normalise(scale(a, { columns: shifts }), 'rows'),
    columns: normalise(scale(b, { rows: negated(shifts) }), 'columns'),
  };
}

/**
 * The product A·B.
 *
 * @example
 * const a = { rows: 2, columns: 2, values: [1, 2, 3, 4] };
 * const { values } = await multiply(context, a, a); // 7, 10, 15, 22
 */
export async function multiply(
  context: Context,
  a: DenseMatrix,
  b: DenseMatrix,
  options?: DenseOptions,
): Promise<DenseResult> {
  const call = new Call(context, options);
  const [left, right] = matchBatches(readMatrix('a', a), readMatrix('b', b));
  if (left.columns !== right.rows) {
    throw invalidInput(`a is ${shapeOf(left)}, so b must have ${left.columns} rows, but it is ${shapeOf(right)}.`);
  }
  const engine = await call.engine();
  const exponents = isSafe(left) && isSafe(right) ? undefined : scaleFactors(left, right);
  return call.finish(call.output('product', await engine.multiply(left, right), [left, right], exponents));
}
