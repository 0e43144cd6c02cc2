// `verify: true`: the result beside the same solve's on the CPU, and beside the solution that f64 reaches from it.
import { CpuBackend } from '../backend/cpu/cpu-backend.js';
import { TUNINGS, type Tuning } from '../backend/tuning.js';
import { ACCURACY, ERROR_LIMIT } from '../base/precision.js';
import type { Verification } from '../solver/types.js';
import { distance } from '../solver/verify.js';
import { Jacobian } from './jacobian.js';
import { solveByNewton, type Outcome, type Task } from './newton.js';

export async function verify(
  task: Task,
  outcome: Outcome,
  solution: ArrayLike<number>,
  wide: Tuning['wide'],
): Promise<Verification> {
  const { precision, tolerance } = task;
  const quiet = { ...task, onProgress: undefined };
  const twin = await solveOnCpu(quiet, wide);
  // There may be several solutions, and the one to measure against is the nearest.
  const truth = await solveOnCpu(
    { ...quiet, precision: 'f64', initial: outcome.u, tolerance: undefined, maxIterations: undefined },
    'f64',
  );
  const difference = distance(solution, twin.u);
  const error = truth.status === 'converged' || truth.errorEstimate < Infinity ? distance(solution, truth.u) : Infinity;
  // Each of the two may be as far from the truth as it says.
  const bound = Math.max(2 * ACCURACY[precision], outcome.errorEstimate + twin.errorEstimate);
  const belied = !tolerance && outcome.status === 'converged' && !(error <= ERROR_LIMIT[precision]);
  return { difference, bound, error, ok: difference <= bound && !belied };
}

async function solveOnCpu(task: Task, wide: Tuning['wide']): Promise<Outcome> {
  const backend = new CpuBackend(task.lifetime, undefined, { ...TUNINGS.cpu, wide });
  const jacobian = await Jacobian.create(() => backend, task.precision, task.equation);
  try {
    return await solveByNewton({ ...task, jacobian, pause: () => backend.pause() });
  } finally {
    jacobian.release();
  }
}
