// One solve from start to finish: the iterations, the solution in the caller's units, and the report.
import { invalidInput } from '../base/errors.js';
import type { Lifetime } from '../base/lifetime.js';
import { exponentOf, largestMagnitude, timesPowerOfTwo } from '../base/precision.js';
import { relativeError } from '../stopping/estimate.js';
import { HALT, type State } from '../stopping/state.js';
import { errorLimit, hasRested, judgeError } from '../stopping/verdict.js';
import { audit, rhsOf } from './audit.js';
import { deliverValues, fetchValues } from './buffers.js';
import { conclude } from './conclude.js';
import type { Engine } from './engine.js';
import { iterate, type Outcome } from './iterate.js';
import { hasFixedCount, type Job } from './job.js';
import { confirmProblem, learnProblem, lookAtProblem, unitOf } from './live.js';
import type { SolveResult } from './types.js';

export interface Solved {
  /** Without `solution` if the job has an output buffer. */
  result: Omit<SolveResult, 'solution'> & Partial<SolveResult>;
  state: State;
}

/** The exponents that a result's largest value may have. Below 2^−86 a df64 pair's low word is lost. */
const RANGES = { f32: [-126, 127], 'a df64 buffer': [-86, 127], f64: [-1022, 1023] };

export async function solve(engine: Engine, job: Job, lifetime: Lifetime): Promise<Solved> {
  const { system, precision, assessment } = engine;
  lookAtProblem(engine);
  const outcome = await iterate(engine, job, lifetime);
  await learnProblem(engine, lifetime);
  const { state, residuals } = outcome;
  if (state.halted === HALT.notFinite) throw await locateNotFinite(engine, job);
  if (outcome.status !== 'diverged') checkRange(engine, job, state);
  lifetime.check();
  const { solution, errorEstimate } = await finish(engine, job, outcome, lifetime);

  const { name, preconditioner, rule } = system.method;
  const judged = (system.conditioning || errorEstimate < Infinity) && !job.tolerance && hasRested(outcome.status);
  const misses =
    job.tolerance &&
    outcome.status === 'converged' &&
    (await engine.blueprint.residualCheck?.(state, residuals, engine.working, async () => [
      solution ?? (await lifetime.race(fetchValues(engine.backend, job.output!))),
      await rhsOf(engine, job, state, lifetime),
    ]));
  const reached = misses ? 'precision-limit' : outcome.status;
  await confirmProblem(engine, lifetime);
  const status = judged ? judgeError(reached, errorEstimate, assessment.params, rule) : reached;
  const result: Solved['result'] = {
    converged: status === 'converged',
    status,
    method: name,
    ...(preconditioner && { preconditioner }),
    iterations: residuals.length - 1,
    residuals,
    errorEstimate,
  };
  if (system.nullSpace?.singular && system.live?.seen?.singular !== false) {
    result.rhsShift = timesPowerOfTwo((state.shiftHigh + state.shiftLow) * unitOf(system), state.exponent);
  }
  if (solution)
    result.solution = precision === 'f32' && solution instanceof Float64Array ? new Float32Array(solution) : solution;
  return { result, state };
}

/** The solution and its error estimate, audited where that is too large to be of use. It may add to the residuals. */
async function finish(engine: Engine, job: Job, outcome: Outcome, lifetime: Lifetime) {
  const { backend, blueprint, system, assessment } = engine;
  const { status, state, residuals } = outcome;
  const { solution, error, size } = await conclude(engine, job, outcome, lifetime);
  const errorEstimate = relativeError(error, size);
  const decides = !job.tolerance && hasRested(status);
  const { exact } = blueprint;
  const unknown = error === Infinity && !hasFixedCount(job) && exact?.occasion !== 'verdict';
  const free = exact?.occasion === 'always' && solution && 'values' in job.rhs && errorEstimate > 0;
  const doubtful = decides && errorEstimate > (job.exactTo ?? errorLimit(status, assessment.params));
  if (!(exact ?? system.live) || status === 'diverged' || !(unknown || free || doubtful))
    return { solution, errorEstimate };

  const request = {
    solution: solution ?? (await lifetime.race(fetchValues(backend, job.output!))),
    target: decides ? (job.exactTo ?? assessment.params.limit / 2) : Infinity,
    iterations: (job.maxIterations ?? system.method.maxIterations) - (residuals.length - 1),
  };
  const audited = await audit(engine, job, state, request, lifetime);
  if (!audited || (audited.errorEstimate > errorEstimate && !exact?.measure)) return { solution, errorEstimate };
  for (const residual of audited.residuals) {
    residuals.push(residual);
    job.onProgress?.({ iteration: residuals.length - 1, residual });
  }
  if (job.output && audited.solution) await lifetime.race(deliverValues(backend, job.output, audited.solution));
  return { solution: solution && (audited.solution ?? solution), errorEstimate: audited.errorEstimate };
}

function checkRange({ precision, system }: Engine, { output }: Job, state: State): void {
  const format = precision === 'f32' ? 'f32' : output ? 'a df64 buffer' : 'f64';
  // With b = 0, a fixed count of iterations may shrink a guess to any size.
  const vanishes = state.rhsNorm === 0 && exponentOf(state.size) + state.exponent < 0;
  const size = state.halted === HALT.zeroRhs || vanishes ? 0 : state.size;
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

async function locateNotFinite(engine: Engine, job: Job): Promise<Error> {
  for (const name of ['rhs', 'initial'] as const) {
    const source = job[name];
    // This throws for an array that only the device has checked.
    if (source && 'values' in source && engine.blueprint.takesRawArrays) engine.blueprint.sample(name, source.values);
    if (!source || !('vector' in source)) continue;
    const values = await fetchValues(engine.backend, source.vector);
    const at = values.findIndex((value) => !Number.isFinite(value));
    if (at < 0) continue;
    return invalidInput(
      `${name} is ${values[at]} at ${engine.blueprint.describeIndex(at)}. Every value must be finite.`,
    );
  }
  return invalidInput('An input held NaN or infinity. Every value must be finite.');
}
