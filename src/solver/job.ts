// The arguments of one `solve`, checked and made independent of the caller's arrays.
import { isGpuBuffer, type Vector } from '../backend/backend.js';
import { checkFlag, checkNumber, checkOptions, checkSupervision, checkWholeNumber } from '../base/checks.js';
import { exponentOf, largestMagnitude } from '../base/precision.js';
import type { Turn } from '../methods/method.js';
import type { Engine } from './engine.js';
import type { SolveOptions } from './types.js';

/** A caller's buffer, or host values that stand for themselves times 2^exponent. */
export type Source = { vector: Vector; exponent: 0 } | { values: ArrayLike<number>; exponent: number };

export interface Job extends Pick<SolveOptions, 'maxIterations' | 'onProgress' | 'signal'> {
  rhs: Source;
  initial?: Source;
  /** Absent for a solve to the precision's limit. */
  tolerance?: { rtol: number; atol: number };
  output?: Vector;
  verify: boolean;
  /** For a correction: the boundary's values count as 0, and the solve may end at this relative error. */
  bare?: { goal: number };
  /** Audits the solution whatever its estimate, until it is this good. */
  exactTo?: number;
  /** For a job that retraces another: that one's first turn. */
  turn?: Turn;
}

/** `{ rtol: 0, maxIterations: n }`: the n-th iterate, whatever the precision's limit. */
export const hasFixedCount = ({ tolerance, maxIterations }: Pick<Job, 'tolerance' | 'maxIterations'>) =>
  tolerance?.rtol === 0 && tolerance.atol === 0 && maxIterations !== undefined;

/** A fixed count is what a frame loop makes. A correction has no boundary values, from which full multigrid would start. */
export const firstTurn = (job: Job): Turn => job.turn ?? (job.bare ? 'later' : hasFixedCount(job) ? 'warm' : 'cold');

/** Within 2^±this, values and their df64 low words fit f32 as they are. */
const SAFE_EXPONENT = 50;

const copyOf = (values: ArrayLike<number>) =>
  values instanceof Float32Array ? values.slice() : new Float64Array(values);

export function hostSource(values: ArrayLike<number>, copy: boolean): Source {
  const peak = largestMagnitude(values);
  const exponent = peak === 0 ? 0 : Math.max(-1000, exponentOf(peak));
  if (Math.abs(exponent) <= SAFE_EXPONENT) return { values: copy ? copyOf(values) : values, exponent: 0 };
  const scale = 2 ** -exponent;
  return { values: new Float64Array(values).map((value) => value * scale), exponent };
}

/** Whether the values are not all so small that a GPU, which flushes subnormal ones, would lose digits. It ends early. */
function hasOrdinaryValue(values: Float32Array): boolean {
  const least = 2 ** -SAFE_EXPONENT;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) >= least) return true;
  return false;
}

/** What a job is checked against. */
type Taker = Pick<Engine, 'backend' | 'precision' | 'working' | 'points' | 'rhsPoints'> & {
  blueprint: Pick<Engine['blueprint'], 'sample' | 'takesRawArrays'>;
};

const keptArrays = new WeakMap<Taker, Float32Array>();

/** A copy that lasts until the engine's next job. A new array would cost several times as much, in page faults. */
function keep(engine: Taker, values: Float32Array): Float32Array {
  const kept = keptArrays.get(engine) ?? new Float32Array(values.length);
  keptArrays.set(engine, kept);
  kept.set(values);
  return kept;
}

export const SOLVE_OPTIONS = ['initial', 'rtol', 'atol', 'maxIterations', 'output', 'verify', 'signal', 'onProgress'];

/** `deferred` says that the job will not start at once, so that its arrays must be copied. */
export function createJob(engine: Taker, rhs: unknown, options: SolveOptions = {}, deferred: boolean): Job {
  const { backend, precision, points, blueprint } = engine;
  checkOptions('solve', options, SOLVE_OPTIONS);
  const { initial, rtol, atol, maxIterations, output, signal, onProgress } = options;
  const verify = checkFlag('verify', options.verify);
  const tolerance = (name: string, value: unknown = 0) =>
    checkNumber(name, value, 'a finite number ≥ 0', (t) => t >= 0);
  if (maxIterations !== undefined) checkWholeNumber('maxIterations', maxIterations, 0);
  checkSupervision(options);

  const source = (name: string, field: unknown, points: number): Source => {
    if (isGpuBuffer(field)) return { vector: backend.wrap(name, field, precision, points), exponent: 0 };
    // The device checks and scales such an array as it does a buffer, so the host need not read it.
    const raw =
      blueprint.takesRawArrays && engine.working === 'f32' && !backend.tuning.immediate && !deferred && !verify;
    if (raw && field instanceof Float32Array && field.length === points && hasOrdinaryValue(field)) {
      return { values: name === 'rhs' ? keep(engine, field) : field, exponent: 0 };
    }
    const sampled = blueprint.sample(name, field);
    if (typeof sampled === 'number') return hostSource(new Float64Array(points).fill(sampled), false);
    // The error estimate may go back to the right-hand side, after the caller has reused its array.
    return hostSource(sampled, sampled === field && (deferred || verify || name === 'rhs'));
  };
  return {
    tolerance:
      rtol === undefined && atol === undefined
        ? undefined
        : { rtol: tolerance('rtol', rtol), atol: tolerance('atol', atol) },
    output: output === undefined ? undefined : backend.wrap('output', output, precision, points),
    rhs: source('rhs', rhs, engine.rhsPoints),
    initial: initial === undefined || initial === 0 ? undefined : source('initial', initial, points),
    maxIterations,
    verify,
    signal,
    onProgress,
  };
}
