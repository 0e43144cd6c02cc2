// `advance`: it submits stretches of whole steps, whose solves stop themselves on the device, and looks after each.
import { isGpuBuffer } from '../backend/backend.js';
import { invalidInput } from '../base/errors.js';
import type { Lifetime } from '../base/lifetime.js';
import { largestMagnitude, type Precision } from '../base/precision.js';
import { describePoint, sampleOutside } from '../discretisation/field.js';
import { FACT } from '../grid/live/facts.js';
import { fetchValues } from '../solver/buffers.js';
import type { Status } from '../stopping/verdict.js';
import { NOT_FINITE, type Summary } from './journal-kernels.js';
import { boundaryAt, type Machine } from './machine.js';
import type { Medium } from './medium.js';
import type { Dense } from './ports.js';
import { recordSteadySteps, submitVaryingStep, type Source } from './steps.js';
import { atTime, mayReadTime, rememberLatest } from './timed.js';
import type { AdvanceOptions, StepResult } from './types.js';

export interface Clock {
  readonly dt: number;
  steps: number;
  /** The largest max|u| that the host has seen, and the largest of its own inputs in the state's units. */
  largestState: number;
  largestInput: number;
}

export interface Request extends Pick<AdvanceOptions, 'signal' | 'onProgress'> {
  steps: number;
  source: Source;
}

/** In the order of a report's numbers. */
const STATUSES: Status[] = ['converged', 'max-iterations', 'precision-limit', 'diverged', 'breakdown'];
/** The most work between two looks, in submits: about a second on a phone. */
const SUBMITS_PER_WAIT = 4;
/** Steps are taken again with more iterations, up to this many. */
const MOST_ITERATIONS = 200;
/** Recorded beyond those that the last stretch needed. */
const SPARE_ITERATIONS = 2;
/** A state that has never been larger than this has lost digits to underflow. */
const SMALLEST: Record<Precision, number> = { f32: 2 ** -100, df64: 2 ** -78, f64: 2 ** -960 };

const sampleIn = ({ grid, description }: Medium, name: string, field: unknown) =>
  sampleOutside({ grid, cuts: description?.shapes?.cuts }, name, field);

/** Checked, and independent of the caller's array. Undefined for 0. */
export function denseOf(where: Pick<Machine, 'backend' | 'precision' | 'medium'>, name: string, field: unknown = 0) {
  const { backend, precision } = where;
  const { grid } = where.medium;
  if (isGpuBuffer(field)) return { vector: backend.wrap(name, field, precision, grid.points) };
  const sampled = sampleIn(where.medium, name, field);
  if (typeof sampled !== 'number') return { values: sampled === field ? new Float64Array(sampled) : sampled };
  return sampled === 0 ? undefined : { values: new Float64Array(grid.points).fill(sampled) };
}

export function sourceOf(machine: Machine, field: unknown): Source {
  if (!mayReadTime(field)) return { steady: denseOf(machine, 'source', field) };
  return { at: rememberLatest((time) => sampleIn(machine.medium, 'source', atTime(field, time)) as Float64Array) };
}

/** The error for dense data that have closed the journal's gate. */
export async function refusalOf({ backend, medium, precision }: Machine, name: string, dense?: Dense): Promise<Error> {
  const values = dense && 'vector' in dense ? await fetchValues(backend, dense.vector) : [];
  const at = values.findIndex((value) => !Number.isFinite(value));
  return invalidInput(
    at < 0
      ? `${name} is too large for ${precision}. Change the problem's units.`
      : `${name} is ${values[at]} at ${describePoint(medium.grid, at)}. Every value must be finite.`,
  );
}

/** The error for an invalid field in one of the caller's buffers. */
async function faultOf({ backend, fields }: Machine): Promise<Error | undefined> {
  const flags = fields && (await backend.read(fields.facts))[FACT.invalid];
  return flags ? invalidInput(await fields.explain(flags)) : undefined;
}

/** u with its held values, and u̇, in the working precision and after the submits so far. */
export async function readState({ medium, fields, ports, u, scheme: { q } }: Machine, dt: number, time: number) {
  const holding = fields ? fields.heldValues() : boundaryAt(medium, time).held;
  const [held, solution, velocity] = await Promise.all([holding, ports.read(u), q && ports.read(q)]);
  held.indices.forEach((at, n) => {
    solution[at] = held.values[n];
    if (velocity) velocity[at] = 0;
  });
  return { solution, velocity: velocity && Float64Array.from(velocity).map((value) => (2 * value) / dt) };
}

/** Submits at least one step and at most `most`. It stops at a function that throws, and returns what it threw. */
function submitStretch(machine: Machine, clock: Clock, source: Source, most: number, submits: number) {
  const { backend, medium, ports, journal, u } = machine;
  const effort = { iterations: machine.iterations, settles: true, judged: true };
  const full = backend.work + submits;
  let taken = 0;
  const hasRoom = () => taken < most && (taken === 0 || backend.work < full);
  const submitted: Promise<void>[] = [];
  const close = () => (journal.measure(u), journal.close());
  let failure: { error: unknown } | undefined;
  if (!medium.varying && !source.at) {
    const gather = ports.takeSource(source.steady);
    const more = () => hasRoom() && ++taken > 0;
    submitted.push(backend.submit(() => (machine.save(), recordSteadySteps(machine, gather(), effort, more), close())));
  } else {
    submitted.push(backend.submit(machine.save));
    try {
      for (; hasRoom(); taken++) {
        submitted.push(...submitVaryingStep(machine, source, effort, (at) => (clock.steps + taken + at) * clock.dt));
      }
    } catch (error) {
      failure = { error };
    }
    submitted.push(backend.submit(close));
  }
  return { taken, failure, submitted: Promise.all(submitted) };
}

/** Sets the iterations of the next stretch, and tells whether this one must be taken again. */
function adaptIterations(machine: Machine, { ranOut, iterations }: Summary): boolean {
  const again = ranOut > 0 && machine.iterations < MOST_ITERATIONS;
  const next = again ? Math.max(machine.usualIterations, 2 * machine.iterations) : iterations + SPARE_ITERATIONS;
  machine.iterations = Math.min(MOST_ITERATIONS, next);
  return again;
}

export async function advance(
  machine: Machine,
  clock: Clock,
  request: Request,
  lifetime: Lifetime,
): Promise<StepResult> {
  const { backend, medium, journal, precision } = machine;
  const { steps, source, signal, onProgress } = request;
  const followed = Boolean(signal ?? onProgress);
  let [done, worst, iterations] = [0, 0, 0];
  let state: Awaited<ReturnType<typeof readState>> | undefined;
  signal?.throwIfAborted();
  while (done < steps) {
    // Stretches that someone follows start short, and double.
    const most = Math.min(steps - done, followed ? done + 1 : Infinity);
    const { taken, failure, submitted } = submitStretch(machine, clock, source, most, followed ? 1 : SUBMITS_PER_WAIT);
    const reading = done + taken === steps ? readState(machine, clock.dt, (clock.steps + taken) * clock.dt) : undefined;
    const [summary, read] = await lifetime.race(
      Promise.all([journal.read(), reading?.catch(() => undefined), submitted]),
    );
    const refused = summary.status === NOT_FINITE;
    if (refused || adaptIterations(machine, summary)) {
      await lifetime.race(backend.submit(machine.restore));
      if (refused) throw (await faultOf(machine)) ?? (await refusalOf(machine, 'source', source.steady));
    } else {
      const [before, first] = [done, clock.steps];
      [done, clock.steps, state] = [done + taken, first + taken, read];
      [worst, iterations] = [Math.max(worst, summary.status), Math.max(iterations, summary.iterations)];
      clock.largestState = Math.max(clock.largestState, summary.size);
      if (failure) throw failure.error;
      for (let n = 1; onProgress && n <= taken && !signal?.aborted; n++) {
        onProgress({ step: before + n, time: (first + n) * clock.dt });
      }
    }
    if (done < steps) await lifetime.race(backend.pause());
    lifetime.check();
    signal?.throwIfAborted();
  }

  const time = clock.steps * clock.dt;
  const { solution, velocity } = state ?? (await lifetime.race(readState(machine, clock.dt, time)));
  if (source.steady && 'values' in source.steady) {
    clock.largestInput = Math.max(clock.largestInput, largestMagnitude(source.steady.values) / medium.unit);
  }
  const scale = clock.largestState || clock.largestInput;
  const status = worst === 0 && scale > 0 && scale < SMALLEST[precision] ? 'precision-limit' : STATUSES[worst];
  const delivered = (values: Float32Array | Float64Array) =>
    precision === 'f32' && values instanceof Float64Array ? new Float32Array(values) : values;
  return {
    solution: delivered(solution),
    ...(velocity && { velocity: delivered(velocity) }),
    time,
    converged: status === 'converged',
    status,
    iterations,
  };
}
