// `verify: true`: the result beside the same method's on the CPU, and beside the most robust solve in f64.
import { CpuBackend } from '../backend/cpu/cpu-backend.js';
import { TUNINGS, type Tuning } from '../backend/tuning.js';
import type { Lifetime } from '../base/lifetime.js';
import { ACCURACY, largestMagnitude } from '../base/precision.js';
import { buildEngine, releaseEngine, type Engine } from './engine.js';
import { firstTurn, hostSource, type Job, type Source } from './job.js';
import { fetchValues } from './buffers.js';
import { hostBlueprint } from './live.js';
import { solve, type Solved } from './solve.js';
import { HALT } from '../stopping/state.js';
import { hasRested } from '../stopping/verdict.js';
import type { Blueprint } from './system.js';

/** The truth is made this much better than the precision's limit. */
const TRUTH_MARGIN = 100;
/** The error that belies 'converged' where no estimate is made. */
const GROSS_ERROR = 1e-2;

export async function solveAndVerify(engine: Engine, job: Job, lifetime: Lifetime): Promise<Solved> {
  const onHost = async (source: Source) =>
    'vector' in source ? hostSource(await lifetime.race(fetchValues(engine.backend, source.vector)), false) : source;
  // Before the solve, whose output may be one of its inputs.
  const rhs = await onHost(job.rhs);
  const initial = job.initial && (await onHost(job.initial));
  const solved = await solve(engine, job, lifetime);
  const { result, state } = solved;
  const solution = result.solution ?? (await lifetime.race(fetchValues(engine.backend, job.output!)));

  // A solve that stopped short of the precision's limit is compared at the same iteration.
  const rested = !job.tolerance && hasRested(result.status);
  const stoppedShort =
    !rested && state.halted !== HALT.settled && state.halted !== HALT.stalled && state.halted !== HALT.zeroRhs;
  const stop = stoppedShort ? { tolerance: { rtol: 0, atol: 0 }, maxIterations: result.iterations } : {};
  const twinJob = { ...job, ...stop, turn: firstTurn(job), rhs, initial, output: undefined, onProgress: undefined };
  const blueprint = await hostBlueprint(engine, lifetime);
  // Where the cycle of a live problem is weak, the solution is the auditor's work.
  const rescued = rested && engine.system.live && engine.system.method.rule.trusted && engine.auditor;
  const twin = await solveOnCpu(
    rescued ? blueprint.exact!.trusted() : blueprint,
    twinJob,
    lifetime,
    engine.backend.tuning.wide,
  );
  const exactTo = ACCURACY[engine.precision] / TRUTH_MARGIN;
  const reference = blueprint.reference?.() ?? { ...blueprint, precision: 'f64' };
  const truth = await solveOnCpu(reference, { rhs, verify: false, exactTo }, lifetime);

  const difference = distance(solution, twin.solution!);
  const error = distance(solution, truth.solution!);
  // Two solves may each be as far from the truth as they say: finished ones, and unfinished ones where the problem
  // amplifies the rounding of each step.
  const { trusted, even } = engine.assessment.params;
  const independent = stoppedShort ? trusted && !even : result.converged === twin.converged;
  const admitted = independent ? result.errorEstimate + twin.errorEstimate : 0;
  const bound = Math.max(roundingBound(engine, solved, stoppedShort), Number.isFinite(admitted) ? admitted : 0);
  const limit = engine.system.conditioning ? engine.assessment.params.limit : GROSS_ERROR;
  const belied = !job.tolerance && result.converged && !(error <= limit);
  result.verification = {
    difference,
    bound,
    error,
    ok: difference <= bound && solution.every(Number.isFinite) && !belied,
  };
  return solved;
}

async function solveOnCpu(blueprint: Blueprint, job: Job, lifetime: Lifetime, wide: Tuning['wide'] = 'f64') {
  const backend = new CpuBackend(lifetime, undefined, { ...TUNINGS.cpu, wide });
  const engine = await buildEngine(() => backend, blueprint);
  try {
    return (await solve(engine, job, lifetime)).result;
  } finally {
    releaseEngine(engine);
  }
}

export function distance(values: ArrayLike<number>, reference: ArrayLike<number>): number {
  const largest = largestMagnitude(Float64Array.from(reference, (value, i) => values[i] - value));
  return largest && largest / largestMagnitude(reference);
}

function roundingBound({ precision, system }: Engine, { result, state }: Solved, stoppedShort: boolean): number {
  const { kind, fast } = system.method.rule;
  // A slow method keeps the rounding errors of many iterations.
  const accumulated = 2 * ACCURACY[precision] * (fast ? 1 : Math.max(1, result.iterations / 8));
  if (!stoppedShort || state.size === 0) return accumulated;
  // An unfinished iterate carries the f32 rounding of its last step; in a Krylov method rounding also shifts the steps.
  return accumulated + (kind === 'recurrence' && !fast ? 4 : 1e-3) * (state.step / state.size);
}
