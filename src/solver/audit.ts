// Where the device's own estimate cannot vouch for a solution, its error is measured: the host finds the residual of
// the caller's own data in extra precision, and the backend solves for the correction. A trusted method also adds it.
// This is iterative refinement with an error bound, after Demmel, Hida, Kahan, Li, Mukherjee and Riedy (2006).
import { GridsolveError } from '../base/errors.js';
import type { Lifetime } from '../base/lifetime.js';
import { largestMagnitude, timesPowerOfTwo, UNIT_ROUNDOFF } from '../base/precision.js';
import { relativeError } from '../stopping/estimate.js';
import { decodeState, STATE, UNKNOWN, type State } from '../stopping/state.js';
import { fetchValues } from './buffers.js';
import { conclude } from './conclude.js';
import { buildEngine, type Engine } from './engine.js';
import { iterate } from './iterate.js';
import { hostSource, type Job } from './job.js';
import { hostBlueprint } from './live.js';
import type { Exact } from './system.js';
import { uploadJob } from './upload.js';

export interface Audit {
  errorEstimate: number;
  /** Present if it was improved, with the residual of each further iteration. */
  solution?: Float64Array;
  residuals: number[];
}

export interface AuditRequest {
  solution: ArrayLike<number>;
  /** The solution is improved until its error is below this, by at most so many iterations. */
  target: number;
  iterations: number;
}

/** Each round gains the digits of a correction, so these reach any limit from any start. */
const MAX_ROUNDS = 6;
const CORRECTION_GOAL = 2 ** -14;
/** The roundings to f64 that a boundary flux has had. */
const SOURCE_ROUNDINGS = 2;

/** Undefined if the right-hand side is gone, or the device has no room for a trusted method. */
export async function audit(
  engine: Engine,
  job: Job,
  state: State,
  request: AuditRequest,
  lifetime: Lifetime,
): Promise<Audit | undefined> {
  const exact = (await hostBlueprint(engine, lifetime)).exact!;
  const rhs = await rhsOf(engine, job, state, lifetime);
  if (!rhs) return undefined;
  let solution = exact.represent ? exact.represent(rhs, request.solution, request.target < Infinity) : request.solution;
  if (!solution) return undefined;
  if (exact.measure) {
    const thorough = job.exactTo !== undefined;
    const { errorEstimate, correction } = exact.measure(rhs, solution, { guessed: !!job.initial, thorough });
    const improved = thorough && errorEstimate < Infinity;
    const corrected = improved ? correction.map((change, i) => request.solution[i] + change) : undefined;
    return { errorEstimate: errorEstimate + UNIT_ROUNDOFF[engine.precision], residuals: [], solution: corrected };
  }
  const auditor = await auditorOf(engine, exact, lifetime);
  if (!auditor) return undefined;
  // A live problem cannot change to a hierarchy that suits it, so there the auditor's corrections are kept too.
  const improves = auditor === engine || (engine.system.live && engine.system.method.rule.trusted);
  const sources = exact.roundedSources(solution);
  const response = sources && (await solveBare(auditor, sources, lifetime));
  const floor = response ? SOURCE_ROUNDINGS * UNIT_ROUNDOFF.f64 * response.size : 0;

  let residuals: number[] = [];
  let best: Audit | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const residual = exact.residual(rhs, solution);
    const correction = await solveBare(auditor, residual, lifetime);
    const bound =
      (auditor.system.conditioning?.condition ?? Infinity) *
      (exact.imbalance?.(residual, correction.solution) ?? Infinity);
    const size = largestMagnitude(solution);
    const error = correction.size + (bound < correction.error ? bound : correction.error);
    const errorEstimate = relativeError(error + floor + UNIT_ROUNDOFF[engine.precision] * size, size);
    if (!best || errorEstimate < best.errorEstimate) {
      best = { errorEstimate, residuals, ...(round > 0 && { solution: solution as Float64Array }) };
    } else if (round > 1) break;
    residuals = [...residuals, ...correction.residuals.slice(1)];
    const done = errorEstimate <= request.target || error <= floor || !Number.isFinite(error);
    if (done || !improves || residuals.length > request.iterations) break;
    const last: ArrayLike<number> = solution;
    solution = correction.solution.map((change, i) => last[i] + change);
  }
  return best;
}

async function solveBare(engine: Engine, rhs: Float64Array, lifetime: Lifetime) {
  const job: Job = { rhs: hostSource(rhs, false), bare: { goal: CORRECTION_GOAL }, verify: false };
  const outcome = await iterate(engine, job, lifetime);
  const { solution, error, size } = await conclude(engine, job, outcome, lifetime);
  return { solution: solution as Float64Array, error, size, residuals: outcome.residuals };
}

async function auditorOf(engine: Engine, exact: Exact, lifetime: Lifetime): Promise<Engine | undefined> {
  if (engine.assessment.params.trusted && !engine.assessment.params.unrefined) return engine;
  try {
    engine.auditor ??= await buildEngine(engine.backendFor, exact.trusted());
  } catch (error) {
    if (!(error instanceof GridsolveError && error.code === 'out-of-memory')) throw error;
  }
  // A solver that was destroyed meanwhile could not free it.
  if (lifetime.ended) {
    engine.auditor?.scope.release();
    engine.auditor = undefined;
  }
  lifetime.check();
  const { trusted, unrefined, condition = 0 } = engine.auditor?.assessment.params ?? {};
  return (trusted && !unrefined) || (condition > 0 && condition < UNKNOWN) ? engine.auditor : undefined;
}

/** A caller may reuse a buffer as soon as `solve` is called, so its values count only if they load as they did. */
export async function rhsOf(engine: Engine, job: Job, state: State, lifetime: Lifetime) {
  const { backend, solving } = engine;
  const { rhs } = job;
  if ('values' in rhs) {
    return rhs.exponent ? Float64Array.from(rhs.values, (value) => timesPowerOfTwo(value, rhs.exponent)) : rhs.values;
  }
  const values = await fetchValues(backend, rhs.vector).catch(() => undefined);
  lifetime.check();
  if (!values) return undefined;
  const submitted = backend.submit(uploadJob(engine, { ...job, rhs: { values, exponent: 0 }, initial: undefined }));
  const [data] = await lifetime.race(Promise.all([backend.read(solving.lane.state, STATE.history), submitted]));
  const again = decodeState(data);
  const same = (name: 'rhsNorm' | 'sourcePeak' | 'shiftHigh') =>
    timesPowerOfTwo(again[name], again.exponent - state.exponent) === state[name];
  return same('rhsNorm') && same('sourcePeak') && same('shiftHigh') ? values : undefined;
}
