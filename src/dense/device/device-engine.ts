// The engine of kernels. Each step plans its launches on a workspace, uploads, runs, reads back and frees.
import { buildInScope, padToFour } from '../../backend/backend.js';
import { unsupported } from '../../base/errors.js';
import type { Precision } from '../../base/precision.js';
import { MOST_SWEEPS, type Engine, type Job } from '../engine.js';
import { keepTriangle, tabulate, zeros, type Stack } from '../stack.js';
import { addDivision, addProduct } from './blocks.js';
import { addCholesky, addLu } from './elimination.js';
import { addQr } from './householder.js';
import { addSweep } from './jacobi.js';
import { pairsFromRows, shiftToDefinite } from './shifted-eigen.js';
import { from, transposedView } from './view.js';
import { Workspace } from './workspace.js';

/** Submits' worth of work that is queued before the host waits, reports and looks at the signal. */
const QUEUED_WORK = 16;
/** Jacobi's sweeps before the first look, and between later ones. A sweep over settled rows costs only its dispatches. */
const [FIRST_SWEEPS, LATER_SWEEPS] = [9, 3];

const placed = (space: Workspace, a: Stack) => space.put(space.reserve(a.rows, a.columns), a);

export function deviceEngine(job: Job, precision: Precision): Engine {
  const { backend } = job;

  /** Runs the planned launches `repeats` times, and then `read`. */
  async function run<Result>(space: Workspace, repeats: number, read: () => Promise<Result>, report: Job['report']) {
    const { launches } = space;
    const total = repeats * launches.length;
    for (let done = 0; ;) {
      job.signal?.throwIfAborted();
      const limit = backend.work + QUEUED_WORK;
      const submitted = backend.submit(() => {
        while (done < total && backend.work < limit) launches[done++ % launches.length]();
      });
      if (done === total) return (await Promise.all([submitted, read()]))[1];
      await Promise.all([submitted, space.drain()]);
      report(done / total);
    }
  }

  /** `plan` returns the function that reads the result. For a sweep that gives nothing until the rows have settled. */
  async function step<Result>(
    batch: number,
    plan: (space: Workspace) => () => Promise<Result | undefined>,
    sweeps = false,
  ) {
    job.signal?.throwIfAborted();
    const { scope, built } = await buildInScope(backend, (scope) => {
      const space = new Workspace(scope, precision, batch);
      const read = plan(space);
      space.fill();
      return { space, read };
    });
    try {
      for (let done = 0; done < MOST_SWEEPS;) {
        const repeats = !sweeps ? 1 : done === 0 ? FIRST_SWEEPS : LATER_SWEEPS;
        const report = (part: number) => job.report(sweeps ? 1 - 0.8 ** (done + part * repeats) : part);
        const result = await run(built.space, repeats, built.read, report);
        report(1);
        if (result) return result;
        done += repeats;
      }
      throw unsupported("Jacobi's method did not converge on this matrix.");
    } finally {
      scope.release();
    }
  }

  const multiply = (a: Stack, b: Stack) =>
    step(a.batch, (space) => {
      const [{ rows }, { columns }] = [a, b];
      const c = space.reserve(rows, columns);
      addProduct(space, c, placed(space, a), placed(space, b), { rows, columns, depth: a.columns });
      return async () => (await space.read(c))(c, rows, columns);
    });

  /** Eliminates in [A | B | labels], which leaves L⁻¹·B beside the factors. */
  const solve = (a: Stack, b: Stack) =>
    step(a.batch, (space) => {
      const { rows, columns, batch } = a;
      const width = padToFour(columns) + padToFour(b.columns);
      const all = space.put(space.reserve(rows, width + 1), a);
      const [x, labels] = [from(all, 0, padToFour(columns)), transposedView(from(all, 0, width))];
      space.put(x, b);
      space.put(
        labels,
        tabulate(1, rows, batch, (_, __, i) => i),
      );
      addLu(space, all, rows, padToFour(columns) + b.columns, Math.min(rows, columns));
      addDivision(space, all, x, { size: rows, columns: b.columns, upper: true });
      return async () => {
        const take = await space.read(all);
        return { factors: take(all, rows, columns), order: take(labels, 1, rows), solution: take(x, rows, b.columns) };
      };
    });

  return {
    precision,
    multiply,
    solve,
    lu: (a) => solve(a, zeros(a.rows, 0, a.batch)),
    cholesky: (a) =>
      step(a.batch, (space) => {
        const lower = placed(space, a);
        addCholesky(space, lower, a.rows);
        return async () => keepTriangle((await space.read(lower))(lower, a.rows, a.rows), 'lower');
      }),
    divide: (t, triangle, b) =>
      step(b.batch, (space) => {
        const x = placed(space, b);
        addDivision(space, placed(space, t), x, { size: b.rows, columns: b.columns, upper: triangle === 'upper' });
        return async () => (await space.read(x))(x, b.rows, b.columns);
      }),
    qr: (a, plan = {}) => step(a.batch, (space) => addQr(space, a, plan)),
    orthogonalise: (a) => step(a.batch, (space) => addSweep(space, a, true), true),
    async eigh(a) {
      const { rows } = await step(a.batch, (space) => addSweep(space, shiftToDefinite(a), false), true);
      return pairsFromRows(rows, await multiply(rows, a));
    },
  };
}
