// Least squares by QR where the rank is plainly full, and else by the SVD.
import type { Context } from '../../backend/context.js';
import { checkNumber } from '../../base/checks.js';
import { timesPowerOfTwo, UNIT_ROUNDOFF } from '../../base/precision.js';
import type { Engine } from '../engine.js';
import { norm, transpose } from '../lines.js';
import { columnsOf, entryOf, sideBySide, tabulate, transposed, valueAt, type Stack } from '../stack.js';
import { substituteVector } from '../substitution.js';
import { Call } from './call.js';
import { checkRightSide, matchBatches, readMatrix } from './input.js';
import { probeVector } from './solution-error.js';
import { negated, normalise } from './scaling.js';
import { decompose } from './svd.js';
import type { DenseMatrix, DenseResult, LeastSquaresOptions } from './types.js';

/** How far a few steps of the power method may fall short of a norm. */
const [POWER_STEPS, MARGIN] = [4, 4];

/**
 * The shortest X that minimises ‖A·X − B‖₂, column by column, for A of any shape and rank. `residual` is that norm for
 * the worst column, and over a batch `rank` is the least.
 */
export async function leastSquares(
  context: Context,
  a: DenseMatrix,
  b: DenseMatrix,
  options?: LeastSquaresOptions,
): Promise<{ solution: DenseResult; rank: number; residual: number }> {
  const call = new Call(context, options, { extra: ['cutoff'] });
  const [matrix, right] = matchBatches(readMatrix('a', a), readMatrix('b', b));
  checkRightSide(matrix, right);
  const { cutoff = 4 * Math.sqrt(Math.max(matrix.rows, matrix.columns)) * UNIT_ROUNDOFF[call.precision] } =
    options ?? {};
  checkNumber('cutoff', cutoff, 'a number from 0 up to 1', (share) => share >= 0 && share < 1);
  const engine = await call.engine();
  const [entries, columns] = [normalise(matrix, 'entries'), normalise(right, 'columns')];
  call.stage(0.2);
  const { x, rank } = (await byQr(engine, matrix, right, cutoff)) ?? (await bySvd(call, engine, matrix, right, cutoff));
  const { rows, columns: count } = right;
  const images = (await engine.multiply(matrix, x)).values;
  const misfit = right.values.map((value, at) => value - images[at]);
  const residual = columns.reduce((worst, exponent, at) => {
    const first = Math.floor(at / count) * rows * count + (at % count);
    return Math.max(worst, timesPowerOfTwo(norm(misfit, first, rows, count), exponent));
  }, 0);
  const solution = call.output('solution', x, [matrix, right], { entries: negated(entries), columns });
  return call.finish({ solution, rank, residual });
}

/** X = R⁻¹·Qᵀ·B for a tall A = Q·R, and Q·R⁻ᵀ·B for a wide one with Aᵀ = Q·R. Undefined if a rank is in doubt. */
async function byQr(engine: Engine, a: Stack, b: Stack, cutoff: number) {
  const rank = Math.min(a.rows, a.columns);
  const tall = a.rows >= a.columns;
  const { q, r } = await (tall
    ? engine.qr(sideBySide(a, b), { steps: rank, withoutQ: true })
    : engine.qr(transposed(a)));
  const triangle = columnsOf(r, 0, rank);
  for (let entry = 0; entry < a.batch; entry++) {
    const limit = 1 / Math.max(cutoff, UNIT_ROUNDOFF[engine.precision]);
    if (!(MARGIN * estimateCondition(entryOf(triangle, entry), rank) < limit)) return undefined;
  }
  if (tall) return { rank, x: await engine.divide(triangle, 'upper', columnsOf(r, rank, b.columns)) };
  return { rank, x: await engine.multiply(q, await engine.divide(transposed(triangle), 'lower', b)) };
}

/** ‖R‖_F·‖R⁻¹‖₂, by the power method on (RᵀR)⁻¹. It is not finite for a singular R. */
function estimateCondition(r: Float64Array, size: number): number {
  const [lower, x] = [transpose(r, size, size), probeVector(size)];
  for (let step = 0; step < POWER_STEPS; step++) {
    const length = norm(x, 0, size);
    for (let i = 0; i < size; i++) x[i] /= length;
    substituteVector(lower, 'lower', x);
    substituteVector(r, 'upper', x);
  }
  return norm(r, 0, r.length) * Math.sqrt(norm(x, 0, size));
}

/** X = V·Σ⁺·Uᵀ·B */
async function bySvd(call: Call, engine: Engine, a: Stack, b: Stack, cutoff: number) {
  const { u, values, v } = await decompose(call, engine, a);
  const shares = await engine.multiply(transposed(u), b);
  let rank = values.columns;
  const divided = tabulate(shares.rows, shares.columns, a.batch, (entry, i, j) => {
    const value = valueAt(values, entry, 0, i);
    if (value > cutoff * valueAt(values, entry, 0, 0)) return valueAt(shares, entry, i, j) / value;
    rank = Math.min(rank, i);
    return 0;
  });
  return { x: await engine.multiply(v, divided), rank };
}
