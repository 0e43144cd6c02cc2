// Solves a task, and notes all that the report tells. `npm start` runs this in Chrome, so nothing here needs Node.
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import type { Context, Field, GridsolveError, Progress } from '../../index.js';
import type { Outcome, Step } from '../engine.js';
import { prepare } from './prepare.js';
import { rangeOf, relativeError } from './statistics.js';
import type { Task } from './task.js';

const REPORT_EVERY_MS = 80;

/** Progress as the share of the way, on a log scale, from the first residual to the last one expected. */
function trackProgress(label: string, show: (step: Step) => void, reduction: number, maxIterations = Infinity) {
  let [largest, fraction, due] = [0, 0, 0];
  return ({ iteration, residual }: Progress) => {
    largest = Math.max(largest, residual);
    const byResidual = Math.log(residual / largest) / Math.log(reduction) || 0;
    fraction = Math.min(0.99, Math.max(fraction, byResidual, iteration / maxIterations || 0));
    if (performance.now() < due || !Number.isFinite(residual)) return;
    due = performance.now() + REPORT_EVERY_MS;
    show({ label, fraction, iteration, residual });
  };
}

/** Nobody asked for the quantities, so where the library has none, the solution still stands. */
function none(error: GridsolveError): [] {
  if (error.code === 'invalid-input' || error.code === 'unsupported') return [];
  throw error;
}

export async function measureSolve(context: Context, task: Task, show: (step: Step) => void) {
  const { precision = 'f32' } = task.solver;
  const { rtol = 0, maxIterations, verify } = task.solve;
  const begun = performance.now();
  const { solver, residualFloor, quantities } = await prepare(context, task, show);
  const setUp = performance.now() - begun;

  const reduction = Math.min(0.1, Math.max(rtol, residualFloor * UNIT_ROUNDOFF[precision]));
  const track = trackProgress(verify ? 'Solve and verify' : 'Solve', show, reduction, maxIterations);
  const [rhs, before, start] = [task.rhs as Field, context.stats(), performance.now()];
  let lastIteration = start;
  const { solution, ...report } = await solver.solve(rhs, {
    ...task.solve,
    initial: task.initial,
    onProgress(progress) {
      lastIteration = performance.now();
      track(progress);
    },
  });
  const times = { setUp, iterate: lastIteration - start, finish: performance.now() - lastIteration };
  const { dispatches, readbacks, liveBytes } = context.stats();
  const work = { dispatches: dispatches - before.dispatches, readbacks: readbacks - before.readbacks, liveBytes };
  const errors = Object.entries(task.truths ?? {}).map(([name, truth]) => [name, relativeError(solution, truth)]);
  const outcome: Outcome = {
    ...report,
    backend: context.backend,
    adapter: context.adapter,
    precision,
    problem: task.description,
    range: rangeOf(solution),
    errors: Object.fromEntries(errors),
    quantities: Object.fromEntries(report.converged ? await quantities(solution).catch(none) : []),
    times,
    work: context.device && work,
  };
  return { solution, outcome };
}
