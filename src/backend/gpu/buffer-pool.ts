import { GridsolveError } from '../../base/errors.js';
import type { Stats } from '../backend.js';
import { captureErrors } from './capture-errors.js';

export interface Allocation {
  buffer: GPUBuffer;
  /** Resolves to the error if the device had no memory for it: createBuffer itself does not throw. */
  failure: Promise<GridsolveError | undefined>;
}

/** Buffers kept for reuse hold at most this many bytes, besides one larger one whose size has come up twice running. */
const KEPT_BYTES = 6 * 2 ** 20;

/** Creates, reuses and counts every buffer of a context. */
export class BufferPool {
  readonly #device: GPUDevice;
  readonly #stats: Stats;
  readonly #live = new Set<GPUBuffer>();
  #spare: GPUBuffer[] = [];
  #large?: { size: number; buffer?: GPUBuffer };

  constructor(device: GPUDevice, stats: Stats) {
    this.#device = device;
    this.#stats = stats;
  }

  /** A spare buffer with stale contents if there is one of this size and usage, or else a new one of zeros. */
  acquire(size: number, usage: number, label: string): Allocation {
    const spare = this.#spare.findIndex((buffer) => buffer.size === size && buffer.usage === usage);
    if (spare >= 0) return { buffer: this.#spare.splice(spare, 1)[0], failure: Promise.resolve(undefined) };
    const large = this.#large?.buffer;
    if (large?.size === size && large.usage === usage) {
      this.#large = { size };
      return { buffer: large, failure: Promise.resolve(undefined) };
    }
    const outOfMemory = (cause: unknown) => {
      const message = `Could not allocate ${size} bytes. Destroy other solvers or make the problem smaller.`;
      return new GridsolveError('out-of-memory', message, { cause });
    };
    try {
      const [buffer, captured] = captureErrors(this.#device, () => this.#device.createBuffer({ label, size, usage }));
      this.#live.add(buffer);
      this.#stats.liveBytes += size;
      this.#stats.liveBuffers++;
      return { buffer, failure: captured.then((failed) => failed && outOfMemory(failed.error)) };
    } catch (cause) {
      throw outOfMemory(cause);
    }
  }

  recycle(buffer: GPUBuffer): void {
    if (!this.#live.has(buffer)) return;
    if (buffer.size > KEPT_BYTES) {
      const repeated = buffer.size === this.#large?.size;
      if (!repeated) this.free(buffer);
      return this.#keepLarge({ size: buffer.size, buffer: repeated ? buffer : undefined });
    }
    this.#spare.push(buffer);
    while (this.#spare.reduce((bytes, { size }) => bytes + size, 0) > KEPT_BYTES) this.free(this.#spare.shift()!);
  }

  #keepLarge(large: { size: number; buffer?: GPUBuffer } | undefined): void {
    if (this.#large?.buffer) this.free(this.#large.buffer);
    this.#large = large;
  }

  free(buffer: GPUBuffer): void {
    if (!this.#live.delete(buffer)) return;
    buffer.destroy();
    this.#stats.liveBytes -= buffer.size;
    this.#stats.liveBuffers--;
  }

  freeSpare(): void {
    this.#keepLarge(undefined);
    for (const buffer of this.#spare.splice(0)) this.free(buffer);
  }

  freeAll(): void {
    this.freeSpare();
    for (const buffer of this.#live) this.free(buffer);
  }
}
