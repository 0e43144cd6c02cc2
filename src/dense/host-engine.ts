// The engine of the CPU, which works in f64 whatever the precision: in JavaScript that is also the fastest.
import { superviseSteps, type Steps } from '../base/steps.js';
import { factorCholesky } from './cholesky.js';
import type { Engine, Job } from './engine.js';
import { factorQr } from './householder.js';

import { orthogonaliseRows } from './one-sided-jacobi.js';
import { subtractProductInSteps } from './product.js';
import { factorWithRowPivots } from './row-pivoted-lu.js';
import { entryOf, keepTriangle, tabulate, transposed, valueAt, zeros, type Stack } from './stack.js';
import { substitute, type Triangle } from './substitution.js';
import { diagonalise } from './tridiagonal-qr.js';

/** Runs `work` for each entry of a batch, in bursts between which the page responds. */
export function forEachEntry(job: Job, batch: number, work: (entry: number) => Steps<unknown, number> | void) {
  function* all(): Steps<void, number> {
    for (let entry = 0; entry < batch; entry++) {
      for (const fraction of work(entry) ?? []) yield (entry + (fraction ?? 0)) / batch;
      yield (entry + 1) / batch;
    }
  }
  return superviseSteps(all(), { pause: () => job.backend.pause(), signal: job.signal, onProgress: job.report });
}

const copyOf = (a: Stack): Stack => ({ ...a, values: a.values.slice() });
const blockOf = (a: Stack, entry: number) => ({
  values: a.values,
  offset: entry * a.rows * a.columns,
  stride: a.columns,
});

export function hostEngine(job: Job): Engine {
  async function lu(a: Stack) {
    const [factors, order] = [copyOf(a), zeros(1, a.rows, a.batch)];
    await forEachEntry(job, a.batch, function* (entry) {
      entryOf(order, entry).set(yield* factorWithRowPivots(entryOf(factors, entry), a.rows, a.columns));
    });
    return { factors, order };
  }

  async function divide(t: Stack, triangle: Triangle, b: Stack) {
    const x = copyOf(b);
    await forEachEntry(job, b.batch, (entry) =>
      substitute(blockOf(t, entry), triangle, blockOf(x, entry), b.rows, b.columns),
    );
    return x;
  }

  return {
    precision: 'f64',
    lu,
    divide,
    async multiply(a, b) {
      const [c, right] = [zeros(a.rows, b.columns, a.batch), transposed(b)];
      for (let at = 0; at < right.values.length; at++) right.values[at] *= -1;
      const shape = { rows: a.rows, columns: b.columns, depth: a.columns, transposed: true };
      await forEachEntry(job, a.batch, (entry) =>
        subtractProductInSteps(blockOf(c, entry), blockOf(a, entry), blockOf(right, entry), shape),
      );
      return c;
    },
    async solve(a, b) {
      const { factors, order } = await lu(a);
      const ordered = tabulate(b.rows, b.columns, b.batch, (entry, i, j) =>
        valueAt(b, entry, valueAt(order, entry, 0, i), j),
      );
      return { factors, order, solution: await divide(factors, 'upper', await divide(factors, 'unit-lower', ordered)) };
    },
    async cholesky(a) {
      const lower = copyOf(a);
      await forEachEntry(job, a.batch, function* (entry) {
        const found = yield* factorCholesky(blockOf(lower, entry), a.rows);
        entryOf(lower, entry).fill(0, found * a.rows);
      });
      return keepTriangle(lower, 'lower');
    },
    async qr(a, plan = {}) {
      const { rows, columns, batch } = a;
      const steps = plan.steps ?? Math.min(rows, columns);
      const [q, r] = [zeros(rows, plan.withoutQ ? 0 : steps, batch), zeros(steps, columns, batch)];
      const result = { q, r, order: zeros(1, columns, batch) };
      await forEachEntry(job, batch, function* (entry) {
        const found = yield* factorQr(entryOf(a, entry), rows, columns, plan);
        for (const part of ['q', 'r', 'order'] as const) entryOf(result[part], entry).set(found[part]);
      });
      return result;
    },
    async orthogonalise(a) {
      const [rows, rotation] = [copyOf(a), copyOf(a)];
      await forEachEntry(job, a.batch, function* (entry) {
        const found = yield* orthogonaliseRows(entryOf(a, entry), a.rows);
        [rows, rotation].forEach((stack, part) => entryOf(stack, entry).set(found[part]));
      });
      return { rows, rotation };
    },
    async eigh(a) {
      const result = { values: zeros(1, a.rows, a.batch), vectors: copyOf(a) };
      await forEachEntry(job, a.batch, function* (entry) {
        const found = yield* diagonalise(entryOf(a, entry), a.rows);
        for (const part of ['values', 'vectors'] as const) entryOf(result[part], entry).set(found[part]);
      });
      return result;
    },
  };
}
