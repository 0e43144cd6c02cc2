import type { Precision } from '../base/precision.js';
import type { Condition, Field, PoissonProblem, ProblemChanges, Shape } from '../discretisation/types.js';
import type { Status } from '../stopping/verdict.js';

type OfTime = (x: number, y: number, z: number, t: number) => number | boolean;

/** A field that may also depend on the time, which a function gets as its fourth argument. */
export type TimeField = number | ArrayLike<number> | OfTime;

/** `T`, with a `value` that may depend on the time. */
type Timed<T> = { [Key in keyof T]: Key extends 'value' ? Exclude<T[Key], Field> | TimeField : T[Key] };

type TimedSides<T> = T extends Condition ? Timed<T> : { [Side in keyof T]: Timed<T[Side]> };

type TimedShape = { distance: Field; condition: Timed<Shape['condition']> };

/** A grid problem whose values on the sides, the fixed points and the shapes may depend on the time. */
export interface TransientProblem extends Omit<PoissonProblem, 'boundary' | 'fixed' | 'shapes'> {
  shapes?: readonly TimedShape[];
  boundary?: TimedSides<PoissonProblem['boundary']>;
  fixed?: Timed<PoissonProblem['fixed']>;
}

/** What a stepper's `update` may replace: as for a solver, with values that may depend on the time. */
export interface TransientChanges extends Omit<TransientProblem, 'grid' | 'fixed' | 'shapes'> {
  shapes?: readonly (Partial<TimedShape> & Pick<TimedShape, 'condition'>)[];
  fixed?: Timed<ProblemChanges['fixed']>;
}

export interface HeatOptions {
  /** The length of a step, above 0. */
  dt: number;
  /** `'tr-bdf2'` by default: of second order, and free of the ringing of `'crank-nicolson'`. */
  scheme?: 'tr-bdf2' | 'implicit-euler' | 'crank-nicolson' | 'explicit' | 'adi';
  /** Heat capacity per volume, above 0; 1 by default. */
  capacity?: Field;
  /** u at t = 0; 0 by default. */
  initial?: Field | GPUBuffer;
  /** `'f32'` by default. */
  precision?: Precision;
}

export interface WaveOptions extends Pick<HeatOptions, 'dt' | 'initial' | 'precision'> {
  /** Mass per volume, or per area of a plate, above 0; 1 by default. */
  density?: Field;
  /** A rate, at least 0; 0 by default. */
  damping?: Field;
  /** u̇ at t = 0; 0 by default. */
  velocity?: Field | GPUBuffer;
}

export interface StepProgress {
  /** The steps of this call so far. */
  step: number;
  time: number;
}

export interface AdvanceOptions {
  /** For these steps alone; 0 by default. */
  source?: TimeField | GPUBuffer;
  /** An aborted call rejects with the signal's reason, and leaves the stepper at the whole step that `time` tells. */
  signal?: AbortSignal;
  /** Called for every step, in bursts as the device reports them. */
  onProgress?: (progress: StepProgress) => void;
}

export interface StepResult {
  /** A `Float32Array` in f32, and otherwise a `Float64Array`. */
  solution: Float32Array | Float64Array;
  /** A wave's u̇, with 0 at held points. */
  velocity?: Float32Array | Float64Array;
  time: number;
  converged: boolean;
  /** That of the worst step of this call. */
  status: Status;
  /** The most that one solve took. */
  iterations: number;
}

export interface StepEncodeOptions {
  steps: number;
  /** For these steps alone; 0 by default. */
  source?: GPUBuffer;
  /** Takes the solution after the last step. */
  output: GPUBuffer;
  /** For each solve. Without it, enough are recorded, and they stop themselves on the device. */
  iterations?: number;
  /** Takes four f32, as a solver's report does: each is the worst of these steps. */
  report?: GPUBuffer;
}

/** A state that stays on the backend. Calls to `advance` and `update` may overlap; they take effect in order. */
export interface Stepper<Changes = TransientChanges> extends Disposable {
  /** The steps taken or recorded so far. */
  readonly steps: number;
  /** steps·dt */
  readonly time: number;
  advance(steps: number, options?: AdvanceOptions): Promise<StepResult>;
  /** Records steps into your encoder. It does not await, submit or read back, and creates no buffer or pipeline. */
  encode(encoder: GPUCommandEncoder, options: StepEncodeOptions): void;
  /** Replaces parts of the problem, and keeps the state. Submit recorded work first. A refused update changes nothing. */
  update(changes: Changes): Promise<void>;
  /** Records a new reading of the problem's fields that are `GPUBuffer`s. It creates and awaits nothing, as `encode`. */
  encodeUpdate(encoder: GPUCommandEncoder): void;
  destroy(): void;
}
