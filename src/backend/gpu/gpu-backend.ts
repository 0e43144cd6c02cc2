// The scheduler: it records launches into submits of bounded length, and moves data to and from the device.
import { show } from '../../base/checks.js';
import { GridsolveError, invalidInput } from '../../base/errors.js';
import { Lifetime } from '../../base/lifetime.js';
import type { Format, Scope, Stats, Vector, WorkgroupLimits } from '../backend.js';
import { bytesPerValue } from '../backend.js';
import type { Data } from '../kernel.js';
import { Pacer } from '../pacer.js';
import type { Tuning } from '../tuning.js';
import { BufferPool } from './buffer-pool.js';
import { captureErrors } from './capture-errors.js';
import { decodeValues, encodeValues } from './encoding.js';
import { COPY_DST, MAP_READ } from './flags.js';
import type { GpuHost } from './gpu-host.js';
import { GpuScope } from './gpu-scope.js';
import { asGpu, wrapBuffer } from './gpu-vector.js';
import { PipelineCache } from './pipeline-cache.js';
import type { Df64Variant } from './prelude.js';
import { Recording } from './recording.js';

/** How long `device.lost` may trail the first failure that the loss causes. */
const LOSS_NOTICE_MS = 50;

const deviceLost = (detail: string, cause?: unknown) =>
  new GridsolveError('device-lost', `The GPU device was lost (${detail}). Create a new context.`, { cause });

export class GpuBackend implements GpuHost {
  readonly kind = 'webgpu';
  readonly device: GPUDevice;
  /** It changes only while the context measures, before any solver exists. */
  tuning: Tuning;
  readonly lifetime: Lifetime;
  readonly stats: Stats;
  readonly maxVectorBytes: number;
  readonly workgroup: WorkgroupLimits;
  readonly pool: BufferPool;
  readonly pipelines: PipelineCache;
  df64Variant: Df64Variant = 'float';
  recording?: Recording;
  work = 0;
  readonly #pacer = new Pacer();
  readonly #scopes = new Set<Scope>();
  readonly #controlGroups = new WeakMap<GPUBuffer, GPUBindGroup>();

  constructor(device: GPUDevice, tuning: Tuning, parent: Lifetime, stats: Stats) {
    this.device = device;
    this.tuning = tuning;
    this.stats = stats;
    this.maxVectorBytes = Math.min(
      device.limits.maxStorageBufferBindingSize,
      device.limits.maxBufferSize,
      2 ** 32 - 32,
    );
    this.workgroup = {
      invocations: Math.min(device.limits.maxComputeInvocationsPerWorkgroup, device.limits.maxComputeWorkgroupSizeX),
      bytes: device.limits.maxComputeWorkgroupStorageSize,
    };
    this.pool = new BufferPool(device, stats);
    this.pipelines = new PipelineCache(device, stats);
    this.lifetime = watchDevice(device, parent);
    this.lifetime.onEnd(() => this.pool.freeAll());
  }

  openScope(): Scope {
    this.lifetime.check();
    const scope = new GpuScope(this);
    this.#scopes.add(scope);
    return scope;
  }

  closeScope(scope: Scope): void {
    this.#scopes.delete(scope);
    if (this.#scopes.size === 0) this.pool.freeAll();
    else this.pool.freeSpare();
  }

  async submit(work: () => void): Promise<void> {
    const [, captured] = captureErrors(this.device, () => {
      this.lifetime.check();
      let encoder = this.device.createCommandEncoder();
      const cut = () => (this.#send(encoder), (encoder = this.device.createCommandEncoder()));
      this.#fill(new Recording(encoder, cut), work);
      this.#send(encoder);
    });
    const failed = await this.lifetime.race(captured);
    if (!failed) return;
    const advice =
      failed.filter === 'validation'
        ? 'Check that your buffers are of this device and not destroyed.'
        : 'Destroy other solvers or make the problem smaller.';
    const code = failed.filter === 'validation' ? 'invalid-input' : 'out-of-memory';
    throw await this.explain(new GridsolveError(code, `WebGPU refused the work. ${advice} ${failed.error.message}`));
  }

  #send(encoder: GPUCommandEncoder): void {
    this.device.queue.submit([encoder.finish()]);
    this.stats.submits++;
  }

  record(encoder: GPUCommandEncoder, work: () => void): void {
    this.lifetime.check();
    if (typeof encoder?.beginComputePass !== 'function') {
      throw invalidInput(`encoder must be a GPUCommandEncoder, but is ${show(encoder)}.`);
    }
    this.#fill(new Recording(encoder), work);
  }

  #fill(recording: Recording, work: () => void): void {
    this.recording = recording;
    try {
      work();
    } finally {
      this.recording = undefined;
      recording.end();
    }
  }

  guarded(state: Vector, work: () => void): void {
    const recording = this.recording!;
    const outer = recording.state;
    recording.state = state;
    work();
    recording.state = outer;
  }

  controlGroup(buffer: GPUBuffer): GPUBindGroup {
    let group = this.#controlGroups.get(buffer);
    if (!group) {
      const entries = [{ binding: 0, resource: { buffer, size: 16 } }];
      group = this.device.createBindGroup({
        label: 'gridsolve control',
        layout: this.pipelines.controlLayout,
        entries,
      });
      this.#controlGroups.set(buffer, group);
    }
    return group;
  }

  write(vector: Vector, values: ArrayLike<number>, offset = 0): void {
    this.lifetime.check();
    if (values.length === 0) return;
    const data = encodeValues(vector.format, values) as Float32Array<ArrayBuffer>;
    // A write fails only where the allocation did, which the scope reports.
    captureErrors(this.device, () =>
      this.device.queue.writeBuffer(asGpu(vector).buffer, offset * bytesPerValue(vector.format), data),
    );
    this.stats.bytesUploaded += data.byteLength;
  }

  async read(vector: Vector, count = vector.length): Promise<Data> {
    this.lifetime.check();
    const bytes = count * bytesPerValue(vector.format);
    const { buffer: staging, failure } = this.pool.acquire(bytes, MAP_READ | COPY_DST, 'gridsolve read-back');
    const [mapping] = captureErrors(this.device, () => {
      const encoder = this.device.createCommandEncoder();
      encoder.copyBufferToBuffer(asGpu(vector).buffer, 0, staging, 0, bytes);
      this.#send(encoder);
      return staging.mapAsync(MAP_READ);
    });
    this.stats.readbacks++;
    this.stats.bytesDownloaded += bytes;
    try {
      await this.lifetime.race(mapping);
      const values = decodeValues(vector.format, staging.getMappedRange());
      staging.unmap();
      this.pool.recycle(staging);
      return values;
    } catch (cause) {
      this.pool.free(staging);
      this.lifetime.check();
      throw await this.explain((await failure) ?? deviceLost('a read-back failed', cause));
    }
  }

  wrap(name: string, buffer: unknown, format: Format, length: number): Vector {
    return wrapBuffer(name, buffer, format, length);
  }

  async pause(): Promise<void> {
    await this.#pacer.pause();
    this.lifetime.check();
  }

  async explain(error: unknown): Promise<unknown> {
    await this.lifetime.race(new Promise((resolve) => setTimeout(resolve, LOSS_NOTICE_MS)));
    return error;
  }
}

/** Apart from the class, so that a caller's long-lived device holds on to the lifetime alone. */
function watchDevice(device: GPUDevice, parent: Lifetime): Lifetime {
  const lifetime = new Lifetime(parent);
  void device.lost.then(({ message, reason }) => lifetime.end(deviceLost(message || reason)));
  return lifetime;
}
