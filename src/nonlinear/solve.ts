// One solve: the caller's data on its way to Newton's method, and the result on its way back.
import type { Backend } from '../backend/backend.js';
import { invalidInput } from '../base/errors.js';
import type { Lifetime } from '../base/lifetime.js';
import { largestMagnitude, timesPowerOfTwo, type Precision } from '../base/precision.js';
import { sampleOutside } from '../discretisation/field.js';
import { deliverValues, fetchValues } from '../solver/buffers.js';
import type { Job, Source } from '../solver/job.js';
import type { SolveReport, SolveResult } from '../solver/types.js';
import type { Equation } from './equation.js';
import type { Jacobian } from './jacobian.js';
import { solveByNewton, type Outcome, type Task } from './newton.js';
import { verify } from './verify.js';

export interface Prepared {
  backend: Backend;
  precision: Precision;
  equation: Equation;
  jacobian: Jacobian;
}

const F32 = { least: 2 ** -126, most: 3.4e38 };

export async function solve(prepared: Prepared, job: Job, lifetime: Lifetime): Promise<SolveReport | SolveResult> {
  const { backend, precision, equation, jacobian } = prepared;
  async function onHost(name: string, source: Source): Promise<ArrayLike<number>> {
    if ('vector' in source) {
      return sampleOutside(equation.problem, name, await fetchValues(backend, source.vector)) as ArrayLike<number>;
    }
    const { values, exponent } = source;
    return exponent ? Float64Array.from(values, (value) => timesPowerOfTwo(value, exponent)) : values;
  }
  const [given, initial] = await lifetime.race(
    Promise.all([onHost('rhs', job.rhs), job.initial && onHost('initial', job.initial)]),
  );
  const rhs = equation.weigh(given);
  const { tolerance, maxIterations, onProgress, output } = job;
  const task: Task = {
    ...{ equation, jacobian, precision, lifetime, rhs, initial, tolerance, maxIterations, onProgress },
    pause: () => backend.pause(),
  };
  const outcome = await solveByNewton(task);
  const { status, residuals, errorEstimate } = outcome;
  const values = precision === 'f32' || output ? inRangeOfF32(outcome) : outcome.u;
  const solution = precision === 'f32' ? new Float32Array(values) : values;
  const report: SolveReport = {
    converged: status === 'converged',
    status,
    method: 'newton',
    preconditioner: jacobian.preconditioner,
    iterations: residuals.length - 1,
    residuals,
    errorEstimate,
  };
  if (job.verify) report.verification = await verify(task, outcome, solution, backend.tuning.wide);
  if (!output) return { ...report, solution };
  await lifetime.race(deliverValues(backend, output, solution));
  return report;
}

/** An iterate that is of no use anyway is only kept finite. */
function inRangeOfF32({ u, errorEstimate, status }: Outcome): Float64Array {
  const size = largestMagnitude(u);
  if (size === 0 || (size >= F32.least && size <= F32.most)) return u;
  if (errorEstimate === Infinity && status !== 'converged') {
    return u.map((value) => Math.max(-F32.most, Math.min(F32.most, value)));
  }
  throw invalidInput(
    `The solution is about 1e${Math.round(Math.log10(size))}, too ${size < 1 ? 'small' : 'large'} for f32. ` +
      "Change the problem's units, or take a 'df64' array.",
  );
}
