// The solution on its way from the solving lane into an array.
import type { Data } from '../backend/kernel.js';
import { exponentOf } from '../base/precision.js';
import type { State } from '../stopping/state.js';
import type { Status } from '../stopping/verdict.js';
import type { Engine } from './engine.js';
import type { Job } from './job.js';
import { heldValuesOf } from './live.js';

export interface Download {
  values: Data;
  /** Whether the device has restored the caller's units. If not, the values are in the lane's scale. */
  inUnits: boolean;
}

/** A GPU may flush subnormal values to 0, which matters in a solution that is smaller than 2 to this power. */
const LEAST_EXPONENT = -80;

/** A df64 value has f32's range alone, and a correction may lie below that. The CPU gains nothing. */
const restoresUnits = ({ working, backend }: Engine, { bare }: Job) =>
  working === 'f32' && !bare && !backend.tuning.immediate;

/** Stores and reads lane.x. It disturbs nothing, so it may be done before the solve is known to have ended. */
export async function download(engine: Engine, job: Job, inUnits = restoresUnits(engine, job)): Promise<Download> {
  const { backend, transfer, solving, staging, points } = engine;
  const submitted = backend.submit(() => transfer[inUnits ? 'store' : 'storeScaled'](solving.lane, staging.x));
  const [values] = await Promise.all([backend.read(staging.x, points), submitted]);
  return { values, inUnits };
}

/** The solution in the caller's units. `early` is a download that came with the last look at the state. */
export async function readSolution(
  engine: Engine,
  job: Job,
  { state, status, early }: { state: State; status: Status; early?: Download },
) {
  const { system, precision, points } = engine;
  const ordinary = status !== 'diverged' && exponentOf(state.size) + state.exponent >= LEAST_EXPONENT;
  const { values, inUnits } =
    early && (ordinary || !early.inUnits) ? early : await download(engine, job, ordinary && restoresUnits(engine, job));
  const solution = job.bare ? new Float64Array(values) : (values as Float32Array | Float64Array);
  const exponent = inUnits ? 0 : state.exponent;
  const half = Math.trunc(exponent / 2);
  const [first, second] = [2 ** half, 2 ** (exponent - half)];
  for (let i = 0; exponent && i < points; i++) solution[i] = solution[i] * first * second;
  if (status === 'diverged') {
    const largest = precision === 'f32' ? 3.4e38 : Number.MAX_VALUE;
    solution.forEach((value, i) => (solution[i] = Math.max(-largest, Math.min(largest, value))));
  }
  // A live problem's held values came with a download in units.
  const held = job.bare || (inUnits && system.live) ? undefined : await heldValuesOf(system);
  held?.indices.forEach((at, i) => (solution[at] = held.values[i]));
  if (job.bare) system.held?.indices.forEach((at) => (solution[at] = 0));
  return solution;
}
