// One solve from start to finish: the iterations, the solution in the caller's units, and the report.
import { buildInScope, type Vector } from '../backend/backend.js';
import type { Data } from '../backend/kernel.js';
import { invalidInput } from '../base/errors.js';
import { fetchKernel } from './transfer-kernels.js';
import type { Lifetime } from '../base/lifetime.js';
import { exponentOf, largestMagnitude, timesPowerOfTwo } from '../base/precision.js';
import type { Engine } from './engine.js';
import { iterate, type Outcome } from './iterate.js';
import type { Job } from './job.js';
import { HALT, type State } from '../stopping/state.js';
import type { SolveResult } from './types.js';

export interface Solved {
  /** Without `solution` if the job has an output buffer. */
  result: Omit<SolveResult, 'solution'> & Partial<SolveResult>;
  state: State;
}

/** The exponents that a result's largest value may have. Below 2^−86 a df64 pair's low word is lost. */
const RANGES = { f32: [-126, 127], 'a df64 buffer': [-86, 127], f64: [-1022, 1023] };

export async function solve(engine: Engine, job: Job, lifetime: Lifetime): Promise<Solved> {
  const { backend, system, transfer, solving } = engine;
  const outcome = await iterate(engine, job, lifetime);
  const { status, state, residuals } = outcome;
  if (state.halted === HALT.notFinite) throw await locateNotFinite(engine, job);
  if (status !== 'diverged') checkRange(engine, job, state);

  const { name, preconditioner } = system.method;
  const result: Solved['result'] = {
    converged: status === 'converged',
    status,
    method: name,
    ...(preconditioner && { preconditioner }),
    iterations: residuals.length - 1,
    residuals,
  };
  if (system.nullSpace?.singular) {
    result.rhsShift = timesPowerOfTwo((state.shiftHigh + state.shiftLow) * system.unit, state.exponent);
  }
  const { output } = job;
  lifetime.check();
  if (output) await lifetime.race(backend.submit(() => transfer.store(solving.lane, output)));
  else result.solution = await lifetime.race(readSolution(engine, outcome));
  return { result, state };
}

function checkRange({ precision, system }: Engine, { output }: Job, state: State): void {
  const format = precision === 'f32' ? 'f32' : output ? 'a df64 buffer' : 'f64';
  const size = state.halted === HALT.zeroRhs ? 0 : state.size;
  const held = largestMagnitude(system.held?.values ?? []);
  if (size === 0 && held === 0) return;
  const exponent = Math.max(exponentOf(size) + state.exponent, exponentOf(held));
  const [lowest, highest] = RANGES[format];
  if (exponent >= lowest && exponent <= highest) return;
  const remedy = format === 'f64' ? '' : ", or take a 'df64' array";
  throw invalidInput(
    `The solution is about 1e${Math.round(exponent * Math.log10(2))}, too ${exponent < 0 ? 'small' : 'large'} ` +
      `for ${format}. Change the problem's units${remedy}.`,
  );
}

async function readSolution(engine: Engine, { state, status }: Outcome): Promise<Float32Array | Float64Array> {
  const { backend, transfer, solving, staging, points, system, precision } = engine;
  const submitted = backend.submit(() => transfer.storeScaled(solving.lane, staging.x));
  const [data] = await Promise.all([backend.read(staging.x, points), submitted]);
  const solution = data as Float32Array | Float64Array;
  const half = Math.trunc(state.exponent / 2);
  const [first, second] = [2 ** half, 2 ** (state.exponent - half)];
  for (let i = 0; state.exponent && i < points; i++) solution[i] = solution[i] * first * second;
  if (status === 'diverged') {
    const largest = precision === 'f32' ? 3.4e38 : Number.MAX_VALUE;
    solution.forEach((value, i) => (solution[i] = Math.max(-largest, Math.min(largest, value))));
  }
  system.held?.indices.forEach((at, i) => (solution[at] = system.held!.values[i]));
  return solution;
}

/** The contents of a caller's buffer. */
export async function fetchValues({ backend, precision, staging }: Engine, source: Vector): Promise<Data> {
  const points = source.length;
  const { scope, built } = await buildInScope(backend, (scope) =>
    scope.kernel(fetchKernel, precision, { threads: points }),
  );
  try {
    const submitted = backend.submit(() => built({ source, destination: staging.x }));
    return (await Promise.all([backend.read(staging.x, points), submitted]))[0];
  } finally {
    scope.release();
  }
}

async function locateNotFinite(engine: Engine, job: Job): Promise<Error> {
  for (const name of ['rhs', 'initial'] as const) {
    const source = job[name];
    if (!source || !('vector' in source)) continue;
    const values = await fetchValues(engine, source.vector);
    const at = values.findIndex((value) => !Number.isFinite(value));
    if (at < 0) continue;
    return invalidInput(
      `${name} is ${values[at]} at ${engine.blueprint.describeIndex(at)}. Every value must be finite.`,
    );
  }
  return invalidInput('A buffer held NaN or infinity. Every value must be finite.');
}
