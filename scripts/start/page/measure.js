// @ts-check
import { createContext } from 'gridsolve';
import { UNIT_ROUNDOFF } from '../../../src/base/precision.js';

/** @typedef {import('../flags.js').Job} Job */
/** @typedef {(step: import('../progress-bar.js').Step) => void} ShowProgress */

const REPORT_EVERY_MS = 80;

/** max|values − exact| / max|exact| @param {ArrayLike<number>} values @param {ArrayLike<number>} exact */
export function relativeError(values, exact) {
  let [error, largest] = [0, 0];
  for (let i = 0; i < exact.length; i++) {
    error = Math.max(error, Math.abs(values[i] - exact[i]));
    largest = Math.max(largest, Math.abs(exact[i]));
  }
  return error / largest;
}

/**
 * Progress as the share of the way, on a log scale, from the first residual to the last one expected.
 * @param {string} label @param {ShowProgress} show @param {number} reduction @param {number} [maxIterations]
 * @returns {(progress: { iteration: number, residual: number }) => void}
 */
function trackProgress(label, show, reduction, maxIterations = Infinity) {
  let [largest, fraction, due] = [0, 0, 0];
  return ({ iteration, residual }) => {
    largest = Math.max(largest, residual);
    const byResidual = Math.log(residual / largest) / Math.log(reduction) || 0;
    fraction = Math.min(0.99, Math.max(fraction, byResidual, iteration / maxIterations));
    if (performance.now() < due || !Number.isFinite(residual)) return;
    due = performance.now() + REPORT_EVERY_MS;
    show({ label, fraction, iteration, residual });
  };
}

/**
 * Sets up a solver, solves, and verifies, with the time of each.
 * @param {Job} job
 * @param {ShowProgress} show
 * @param {object} task
 * @param {(context: import('gridsolve').Context, options: object) => Promise<import('gridsolve').Solver>} task.create
 * @param {() => Float64Array} task.rhs called once the solver exists, which proves that the problem fits
 * @param {number} task.residualFloor about where the relative residual stalls, in units of the roundoff
 */
export async function measureSolve({ options, stop, verify }, show, { create, rhs, residualFloor }) {
  const precision = /** @type {import('gridsolve').Precision} */ (options.precision);
  const context = await createContext({ backend: precision === 'f64' ? 'cpu' : 'webgpu' });
  const setUpStart = performance.now();
  const solver = await create(context, options);
  const setUpMs = performance.now() - setUpStart;

  const f = rhs();
  const reduction = Math.min(0.1, Math.max(stop.rtol ?? 0, residualFloor * UNIT_ROUNDOFF[precision]));
  const track = trackProgress(verify ? 'Solve and verify' : 'Solve', show, reduction, stop.maxIterations);
  const before = context.stats();
  const start = performance.now();
  let lastIteration = start;
  const { solution, ...report } = await solver.solve(f, {
    ...stop,
    verify,
    onProgress(progress) {
      lastIteration = performance.now();
      track(progress);
    },
  });
  const times = { setUp: setUpMs, iterate: lastIteration - start, finish: performance.now() - lastIteration };
  const { dispatches, readbacks, liveBytes } = context.stats();
  const work = { dispatches: dispatches - before.dispatches, readbacks: readbacks - before.readbacks, liveBytes };
  const { adapter } = context;
  context.destroy();
  return { solution, measured: { ...report, adapter, work, times } };
}
