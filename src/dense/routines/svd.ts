// The SVD by one-sided Jacobi after a pivoted QR (Drmač and Veselić). With A·P = Q·R and J·R = Σ·Wᵀ, U is Q·Jᵀ and V is
// P·W. The QR gathers any grading into R's rows, where Jacobi's method does not mind it.
import type { Context } from '../../backend/context.js';
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import { NEGLIGIBLE_ROW, type Engine } from '../engine.js';
import { hostEngine } from '../host-engine.js';
import { countTo, norm } from '../lines.js';
import { entriesWhere, entryOf, pick, putBack, tabulate, transposed, valueAt, zeros, type Stack } from '../stack.js';
import { Call } from './call.js';
import { readMatrix } from './input.js';
import { normalise, rangeOf } from './scaling.js';
import type { DenseMatrix, DenseOptions, DenseResult } from './types.js';

export interface Svd {
  u: Stack;
  /** One row. */
  values: Stack;
  v: Stack;
}

/** For matrices whose largest entries are near 1. */
export async function decompose(call: Call, engine: Engine, a: Stack): Promise<Svd> {
  if (a.rows < a.columns) {
    const { u, values, v } = await decompose(call, engine, transposed(a));
    return { u: v, values, v: u };
  }
  call.stage(0.2);
  const { q, r, order } = await engine.qr(a, { pivoted: true });
  call.stage(0.9);
  const { rows, rotation } = await engine.orthogonalise(r);
  const { values, left, v } = sortTriples(rows, rotation, order, 2 * NEGLIGIBLE_ROW[engine.precision]);
  call.stage(0.95);
  return { u: await engine.multiply(q, left), values, v: await complete(engine, v, values) };
}

/** The rows' lengths in descending order, with Jᵀ and V to match. A row shorter than `least` gives zeros. */
function sortTriples(rows: Stack, rotation: Stack, order: Stack, least: number) {
  const { rows: size, batch } = rows;
  const [values, left, v] = [zeros(1, size, batch), zeros(size, size, batch), zeros(size, size, batch)];
  for (let entry = 0; entry < batch; entry++) {
    const [x, turned, places, sigma, leftOut, vOut] = [rows, rotation, order, values, left, v].map((a) =>
      entryOf(a, entry),
    );
    const lengths = sigma.map((_, i) => norm(x, i * size, size));
    const descending = countTo(size).sort((i, j) => lengths[j] - lengths[i]);
    descending.forEach((row, j) => {
      sigma[j] = lengths[row] < least ? 0 : lengths[row];
      for (let i = 0; i < size; i++) {
        leftOut[i * size + j] = turned[row * size + i];
        vOut[places[i] * size + j] = sigma[j] && x[row * size + i] / sigma[j];
      }
    });
  }
  return { values, left, v };
}

/** Fills V's columns of zeros, which come last, with those of its Q. */
async function complete(engine: Engine, v: Stack, values: Stack): Promise<Stack> {
  if (!values.values.includes(0)) return v;
  const { q } = await engine.qr(v);
  return tabulate(v.rows, v.columns, v.batch, (entry, i, j) =>
    valueAt(valueAt(values, entry, 0, j) ? v : q, entry, i, j),
  );
}

/**
 * The thin SVD, A = U·diag(values)·Vᵀ, with descending values. Small ones keep their relative accuracy where A is a
 * well-conditioned matrix with scaled rows and columns.
 */
export async function svd(
  context: Context,
  a: DenseMatrix,
  options?: DenseOptions,
): Promise<{ u: DenseResult; values: Float32Array | Float64Array; v: DenseResult }> {
  const call = new Call(context, options);
  const input = readMatrix('a', a);
  const engine = await call.engine();
  const entries = normalise(input, 'entries');
  const found = await decompose(call, engine, input);
  // A GPU has only f32's exponents. Where a graded matrix has run out of them, the host takes over.
  const isBeyondRange = (entry: number) =>
    entryOf(found.values, entry).includes(0) && rangeOf(entryOf(input, entry))[0] < UNIT_ROUNDOFF.f32;
  const beyond = engine.precision === 'f64' ? [] : entriesWhere(input, isBeyondRange);
  if (beyond.length > 0) {
    const again = await decompose(call, hostEngine(call.job), pick(input, beyond));
    for (const part of ['u', 'values', 'v'] as const) putBack(found[part], beyond, again[part]);
  }
  return call.finish({
    u: call.output('vectors u', found.u, [input]),
    values: call.output('singular values', found.values, [input], { entries }).values,
    v: call.output('vectors v', found.v, [input]),
  });
}
