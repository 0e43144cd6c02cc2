// What a method needs from a machine. Recording is synchronous: inside `submit` or `record`, calling a Launch
// adds a dispatch on the GPU and runs the loop at once on the CPU.
import type { Lifetime } from '../base/lifetime.js';
import type { Precision } from '../base/precision.js';
import type { Data, Kernel } from './kernel.js';
import type { Tuning } from './tuning.js';

export type Format = Precision | 'u32';

/** An array on the backend: zero at first, and padded to a multiple of four values. */
export interface Vector {
  readonly format: Format;
  readonly length: number;
}

/** A prepared kernel. A buffer that its constants leave unused may be undefined. */
export type Launch<Name extends string> = (buffers: { [Key in Name]?: Vector }) => void;

/**
 * Keys in UPPER_CASE are compiled in as WGSL constants; the rest fill the shader's `Params`, where a number given for
 * a `vec2f` is split into its df64 words. `prologue` is WGSL put before the shader, for generated code, and
 * `ending` defines the endThread of shaders/backend/gpu/each-thread.wgsl.
 */
export type LaunchParams<Params> = Params & { threads: number; prologue?: string; ending?: string };

/** Owns buffers and launches, which are all created before any work is recorded and freed together. */
export interface Scope {
  readonly backend: Backend;
  /** `name` labels the buffer in GPU captures and errors. Without one, it is named after its first binding. */
  vector(format: Format, length: number, name?: string): Vector;
  upload(format: Format, values: ArrayLike<number>, name?: string): Vector;
  kernel<Name extends string, Params>(
    kernel: Kernel<Name, Params>,
    precision: Precision,
    params: LaunchParams<NoInfer<Params>>,
  ): Launch<Name>;
  /** Resolves once everything asked for so far is allocated and compiled. */
  ready(): Promise<void>;
  release(): void;
}

/** Totals since the context was created, except for the two `live` counts. */
export interface Stats {
  dispatches: number;
  submits: number;
  readbacks: number;
  /** Device memory traffic by the kernels' own account: each buffer once a dispatch, twice if updated in place. */
  bytesMoved: number;
  bytesUploaded: number;
  bytesDownloaded: number;
  liveBytes: number;
  liveBuffers: number;
  /** Pipelines compiled. */
  pipelines: number;
}

/** What one workgroup may use on this device. The CPU states the least that WebGPU promises. */
export interface WorkgroupLimits {
  invocations: number;
  bytes: number;
}

export interface Backend {
  readonly kind: 'webgpu' | 'cpu';
  readonly tuning: Tuning;
  readonly lifetime: Lifetime;
  readonly stats: Stats;
  readonly maxVectorBytes: number;
  readonly workgroup: WorkgroupLimits;
  /** A meter of the work launched, which rises by 1 for as much as one submit may hold. The CPU's is its clock. */
  readonly work: number;
  openScope(): Scope;
  /**
   * Runs `work` before it returns, cut into as many submits as its launches' bytes and depth need. The promise reports
   * a refused submit; it does not wait for the device.
   */
  submit(work: () => void): Promise<void>;
  record(encoder: GPUCommandEncoder, work: () => void): void;
  /** Kernels launched by `work` do nothing once the first value of `state` is nonzero. */
  guarded(state: Vector, work: () => void): void;
  /** Takes effect before any later submit. Not for use inside `work`. */
  write(vector: Vector, values: ArrayLike<number>, offset?: number): void;
  /** A copy of the first `count` values as they are after the submits so far. */
  read(vector: Vector, count?: number): Promise<Data>;
  /** Checks the caller's buffer, which `name` names in errors. */
  wrap(name: string, buffer: unknown, format: Format, length: number): Vector;
  /** On the CPU: an array as a vector, with no copy and no padding. */
  borrow?(values: Data, format: Format): Vector;
  /** Lets the page respond, if the host has been busy for long. It does not wait for the device. */
  pause(): Promise<void>;
}

export const emptyStats = (): Stats => ({
  dispatches: 0,
  submits: 0,
  readbacks: 0,
  bytesMoved: 0,
  bytesUploaded: 0,
  bytesDownloaded: 0,
  liveBytes: 0,
  liveBuffers: 0,
  pipelines: 0,
});

export const bytesPerValue = (format: Format) => (format === 'df64' || format === 'f64' ? 8 : 4);

export const padToFour = (length: number) => 4 * Math.ceil(length / 4);

export const isGpuBuffer = (value: unknown): value is GPUBuffer =>
  typeof (value as GPUBuffer | undefined)?.mapAsync === 'function';

/** Runs `build` in a new scope and waits until that is ready. On any failure the scope is freed. */
export async function buildInScope<T>(
  backend: Backend,
  build: (scope: Scope) => T | Promise<T>,
): Promise<{ scope: Scope; built: T }> {
  const scope = backend.openScope();
  try {
    const built = await build(scope);
    await scope.ready();
    return { scope, built };
  } catch (error) {
    scope.release();
    throw error;
  }
}
