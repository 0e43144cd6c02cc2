// `verify: true`: the same method on the CPU, compared with the result.
import { CpuBackend } from '../backend/cpu/cpu-backend.js';
import type { Lifetime } from '../base/lifetime.js';
import { ACCURACY, largestMagnitude } from '../base/precision.js';
import { buildEngine, type Engine } from './engine.js';
import { hostSource, type Job, type Source } from './job.js';
import { fetchValues, solve, type Solved } from './solve.js';
import { HALT } from '../stopping/state.js';

export async function solveAndVerify(engine: Engine, job: Job, lifetime: Lifetime): Promise<Solved> {
  const onHost = async (source: Source) =>
    'vector' in source ? hostSource(await lifetime.race(fetchValues(engine, source.vector)), false) : source;
  // Before the solve, whose output may be one of its inputs.
  const rhs = await onHost(job.rhs);
  const initial = job.initial && (await onHost(job.initial));
  const solved = await solve(engine, job, lifetime);
  const { result, state } = solved;
  const solution = result.solution ?? (await lifetime.race(fetchValues(engine, job.output!)));

  // A solve that stopped short of the precision's limit is compared at the same iteration.
  const stoppedShort = state.halted !== HALT.settled && state.halted !== HALT.stalled && state.halted !== HALT.zeroRhs;
  const stop = stoppedShort ? { tolerance: { rtol: 0, atol: 0 }, maxIterations: result.iterations } : {};
  const twin = await buildEngine(new CpuBackend(lifetime), engine.blueprint);
  try {
    const twinJob = { ...job, ...stop, rhs, initial, output: undefined, onProgress: undefined };
    const reference = (await solve(twin, twinJob, lifetime)).result.solution!;
    const distance = largestMagnitude(Float64Array.from(reference, (value, i) => solution[i] - value));
    const difference = distance && distance / largestMagnitude(reference);
    const bound = roundingBound(engine, solved, stoppedShort);
    result.verification = { difference, bound, ok: difference <= bound && solution.every(Number.isFinite) };
    return solved;
  } finally {
    twin.scope.release();
  }
}

function roundingBound({ precision, system }: Engine, { result, state }: Solved, stoppedShort: boolean): number {
  const { kind, fast } = system.method.rule;
  // A slow method keeps the rounding errors of many iterations.
  const accumulated = 2 * ACCURACY[precision] * (fast ? 1 : Math.max(1, result.iterations / 8));
  if (!stoppedShort || state.size === 0) return accumulated;
  // An unfinished iterate carries the f32 rounding of its last step; in a Krylov method rounding also shifts the steps.
  return accumulated + (kind === 'recurrence' && !fast ? 4 : 1e-3) * (state.step / state.size);
}
