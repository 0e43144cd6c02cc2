import type { Precision } from '../base/precision.js';
import type { FftKind } from './symmetry.js';

export interface FftOptions {
  /** One to three lengths, x fastest. Any length will do. */
  size: readonly number[];
  /** The number of transforms, stored one after another: 1 by default. */
  batch?: number;
  /**
   * `'complex'` (the default) takes interleaved re, im. `'real'` halves x to ⌊n/2⌋ + 1 complex values.
   * `'dct1'` to `'dct4'` and `'dst1'` to `'dst4'` are real to real. Signs and scaling are `scipy.fft`'s defaults.
   */
  kind?: FftKind;
  precision?: Precision;
}

export interface FftEncodeOptions {
  /** Needs only `STORAGE` usage, and may be longer than its data. It is not modified unless it is also `output`. */
  input: GPUBuffer;
  output: GPUBuffer;
  inverse?: boolean;
}

/** A prepared transform. Results are a `Float32Array` in f32, and otherwise a `Float64Array`. */
export interface Fft extends Disposable {
  forward(data: ArrayLike<number>): Promise<Float32Array | Float64Array>;
  /** Undoes `forward`, scaling included. */
  inverse(data: ArrayLike<number>): Promise<Float32Array | Float64Array>;
  /** Records the transform. It does not await, submit or read back, and creates no buffer or pipeline. */
  encode(encoder: GPUCommandEncoder, options: FftEncodeOptions): void;
  destroy(): void;
}
