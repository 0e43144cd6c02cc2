// What every routine does around its method: options, the choice of an engine, progress, and the form of results.
import { backendFor, uncheckedBackendFor, type Context } from '../../backend/context.js';
import { checkOptions, checkSupervision } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { checkPrecision, type Precision } from '../../base/precision.js';
import { deviceEngine } from '../device/device-engine.js';
import type { Engine, Job } from '../engine.js';
import { hostEngine } from '../host-engine.js';
import { peakOf } from '../lines.js';
import { entryOf, type Stack } from '../stack.js';
import type { Input } from './input.js';
import { scale } from './scaling.js';
import type { DenseOptions, DenseResult } from './types.js';

/** The least normal numbers of the results' two types. */
export const leastNormal = (precision: Precision) => 2 ** (precision === 'f32' ? -126 : -1022);

export class Call {
  readonly precision: Precision;
  readonly job: Job;
  readonly #context: Context;
  readonly #onProgress: DenseOptions['onProgress'];
  #stage = [0, 1];
  #reported = 0;

  /** `extra` lists the routine's own options. A routine that stays `onHost` takes f64 on any context. */
  constructor(context: Context, options: DenseOptions = {}, { extra = [] as string[], onHost = false } = {}) {
    uncheckedBackendFor(context, 'f32');
    checkOptions('options', options, ['precision', 'signal', 'onProgress', ...extra]);
    this.precision = checkPrecision(options.precision);
    checkSupervision(options);
    this.#context = context;
    this.#onProgress = options.onProgress;
    const backend = uncheckedBackendFor(context, onHost ? 'f32' : this.precision);
    const report = (part: number) => this.#report(this.#stage[0] + part * (this.#stage[1] - this.#stage[0]));
    this.job = { backend, signal: options.signal, report };
  }

  /** Read the arguments first: the caller may change them once this has been awaited. */
  async engine(): Promise<Engine> {
    if (this.job.backend.kind === 'cpu') return hostEngine(this.job);
    await backendFor(this.#context, this.precision);
    return deviceEngine(this.job, this.precision);
  }

  /** The steps from now on take the call up to this fraction. */
  stage(end: number): void {
    this.#stage = [this.#reported, Math.max(this.#reported, end)];
  }

  #report(fraction: number): void {
    if (fraction > this.#reported && fraction < 1) this.#onProgress?.({ fraction: (this.#reported = fraction) });
  }

  /** A result in the caller's units and type. `name` is for the error if it does not fit that. */
  output(name: string, a: Stack, inputs: Input[], exponents?: Parameters<typeof scale>[1]): DenseResult {
    const { rows, columns, batch } = a;
    const batched = inputs.some((input) => input.batched);
    const peaksOf = (values: ArrayLike<number>) =>
      Array.from({ length: batch }, (_, entry) => peakOf(values, entry * rows * columns, rows * columns));
    const before = peaksOf(a.values);
    if (exponents) scale(a, exponents);
    const single = this.precision === 'f32';
    const values = single ? new Float32Array(a.values) : a.values;
    peaksOf(values).forEach((peak, entry) => {
      const finite = peak < Infinity && !entryOf(a, entry).includes(NaN);
      if (finite && (peak >= leastNormal(this.precision) || before[entry] === 0)) return;
      const subject = `The ${name}${batched ? ` of batch entry ${entry}` : ''}`;
      const remedy = single ? "f32. Rescale the data, or use precision 'df64'." : 'f64. Rescale the data.';
      throw invalidInput(`${subject} would be too ${finite ? 'small' : 'large'} for ${remedy}`);
    });
    return batched ? { rows, columns, values, batch } : { rows, columns, values };
  }

  finish<Result>(result: Result): Result {
    this.job.backend.lifetime.check();
    this.job.signal?.throwIfAborted();
    this.#onProgress?.({ fraction: 1 });
    return result;
  }
}
