// What follows the iterations: the solution leaves the lane, and its error is estimated.
import type { Lifetime } from '../base/lifetime.js';
import { exponentOf, timesPowerOfTwo } from '../base/precision.js';
import { absoluteError, correctionOf, needsSensitivity, sizeOf } from '../stopping/estimate.js';
import { decodeState, HALT, STATE, UNKNOWN, type State } from '../stopping/state.js';
import { readSolution } from './download.js';
import type { Engine } from './engine.js';
import type { Outcome } from './iterate.js';
import type { Job } from './job.js';
import { unitOf } from './live.js';
import { roundingBias } from './rounding-bias.js';

/** All in the caller's units. */
export interface Conclusion {
  /** In the lane's precision. Absent if the job has an output buffer. */
  solution?: Float32Array | Float64Array;
  /** max|u − u*|, or Infinity; and max|u|. */
  error: number;
  size: number;
}

export async function conclude(engine: Engine, job: Job, outcome: Outcome, lifetime: Lifetime): Promise<Conclusion> {
  const { backend, transfer, solving, assessment } = engine;
  const { output, bare } = job;
  const params = bare ? { ...assessment.params, held: 0, flux: 0 } : assessment.params;
  let { state } = outcome;
  if (params.even && needsSensitivity({ ...state, correction: 0 }, params))
    state = { ...state, bias: biasOf(engine, job, state) };
  const lacking = correctionOf(state, params) >= UNKNOWN || needsSensitivity(state, params);
  const stored = output
    ? backend.submit(() => transfer.store(solving.lane, output))
    : readSolution(engine, job, outcome);
  const assessed = params.trusted && lacking && state.halted !== HALT.zeroRhs ? assess(engine, state) : state;
  const [solution, final] = await lifetime.race(Promise.all([stored, assessed, outcome.finished]));
  const inUnits = (value: number) => timesPowerOfTwo(value, state.exponent);
  const error = engine.system.conditioning ? inUnits(absoluteError(final, params)) : Infinity;
  const size = inUnits(sizeOf(state.halted === HALT.zeroRhs ? { ...state, size: 0 } : state, params));
  return { solution: solution ?? undefined, error, size };
}

/** In the lane's scale. */
function biasOf({ system, working }: Engine, { rhs }: Job, { exponent }: State): number {
  if ('vector' in rhs) return 0;
  const bias = roundingBias(rhs.values, system.layout.size, working);
  return timesPowerOfTwo(bias, rhs.exponent - exponentOf(unitOf(system)) - exponent);
}

async function assess({ backend, solving, assessment }: Engine, { bias }: State): Promise<State> {
  const { lane, iteration } = solving;
  backend.write(lane.state, [bias], STATE.bias);
  const submitted = backend.submit(() => assessment.run(lane, iteration.trialStep));
  return decodeState((await Promise.all([backend.read(lane.state, STATE.history), submitted]))[0]);
}
