import type { Context } from '../../backend/context.js';
import { invalidInput } from '../../base/errors.js';
import type { Engine } from '../engine.js';
import { columnsOf, keepTriangle, paste, valueAt, zeros, type Stack } from '../stack.js';
import { Call } from './call.js';
import { makeSymmetric, nameOf, readMatrix, type Input } from './input.js';
import { exponentOrZero, negated, normalise, scale, type Exponents } from './scaling.js';
import type { DenseMatrix, DenseOptions, DenseResult } from './types.js';

/**
 * LU with partial pivoting, of any shape and rank: row i of L·U is row `permutation[i]` of A. L has a unit diagonal and
 * min(rows, columns) columns.
 */
export async function lu(
  context: Context,
  a: DenseMatrix,
  options?: DenseOptions,
): Promise<{ lower: DenseResult; upper: DenseResult; permutation: Uint32Array }> {
  const call = new Call(context, options);
  const input = readMatrix('a', a);
  const steps = Math.min(input.rows, input.columns);
  const engine = await call.engine();
  // Scaled rows would choose other pivots.
  const columns = normalise(input, 'columns');
  const { factors, order } = await engine.lu(input);
  const lower = keepTriangle(columnsOf(factors, 0, steps), 'lower');
  for (let entry = 0; entry < input.batch; entry++) {
    for (let i = 0; i < steps; i++) lower.values[(entry * input.rows + i) * steps + i] = 1;
  }
  const upper = keepTriangle(paste(zeros(steps, input.columns, input.batch), factors), 'upper');
  return call.finish({
    lower: call.output('lower factor', lower, [input]),
    upper: call.output('upper factor', upper, [input], { columns }),
    permutation: new Uint32Array(order.values),
  });
}

/** L for the symmetric A scaled to a diagonal near 1, and the exponents that make L's rows those of A's own factor. */
export async function factorDefinite(engine: Engine, a: Input): Promise<{ lower: Stack; exponents: Exponents }> {
  const size = a.rows;
  const diagonalOf = (matrix: Stack, row: number) => valueAt(matrix, Math.floor(row / size), row % size, row % size);
  const exponents = new Int32Array(a.batch * size).map((_, row) => exponentOrZero(diagonalOf(a, row)) >> 1);
  const lower = await engine.cholesky(scale(a, { rows: negated(exponents), columns: negated(exponents) }));
  const failed = exponents.findIndex((_, row) => !(diagonalOf(lower, row) > 0));
  if (failed < 0) return { lower, exponents };
  const cause = `pivot ${failed % size} is not positive in ${engine.precision}`;
  const remedy = engine.precision === 'f32' ? " If it is only ill-conditioned, use precision 'df64'." : '';
  throw invalidInput(`${nameOf(a, Math.floor(failed / size))} is not positive definite: ${cause}.${remedy}`);
}

/** The lower triangle L with A = L·Lᵀ, for a symmetric positive definite A. */
export async function cholesky(
  context: Context,
  a: DenseMatrix,
  options?: DenseOptions,
): Promise<{ lower: DenseResult }> {
  const call = new Call(context, options);
  const input = readMatrix('a', a);
  makeSymmetric(input, call.precision);
  const { lower, exponents } = await factorDefinite(await call.engine(), input);
  return call.finish({ lower: call.output('factor', lower, [input], { rows: exponents }) });
}

/** The thin QR by Householder's reflections: Q has min(rows, columns) orthonormal columns. R's diagonal has LAPACK's signs. */
export async function qr(
  context: Context,
  a: DenseMatrix,
  options?: DenseOptions,
): Promise<{ q: DenseResult; r: DenseResult }> {
  const call = new Call(context, options);
  const input = readMatrix('a', a);
  const engine = await call.engine();
  const columns = normalise(input, 'columns');
  const { q, r } = await engine.qr(input);
  return call.finish({ q: call.output('factor q', q, [input]), r: call.output('factor r', r, [input], { columns }) });
}
