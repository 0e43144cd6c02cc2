import type { Precision } from '../../base/precision.js';
import type { Format, Launch, LaunchParams, Scope, Vector } from '../backend.js';
import { bytesPerValue, padToFour } from '../backend.js';
import { tooLarge } from '../capacity.js';
import type { Kernel, Shader } from '../kernel.js';
import { captureErrors } from './capture-errors.js';
import { encodeParams } from './encode-params.js';
import { COPY_DST, COPY_SRC, STORAGE, UNIFORM } from './flags.js';
import type { GpuHost } from './gpu-host.js';
import { vectorLabel, type GpuVector } from './gpu-vector.js';
import { GpuLaunch, type Placeholders } from './launch.js';
import { prelude } from './prelude.js';
import { reflect } from './reflect.js';
import { CONTROL } from '../control.js';

const SLOTS_PER_BLOCK = 16;
const SINK_BYTES = 12 * 256;

export class GpuScope implements Scope {
  readonly backend: GpuHost;
  readonly #buffers: GPUBuffer[] = [];
  readonly #pending: Promise<unknown>[] = [];
  readonly #slotBytes: number;
  #placeholders?: Placeholders;
  #paramsBlock?: GPUBuffer;
  #paramsCount = 0;

  constructor(backend: GpuHost) {
    this.backend = backend;
    this.#slotBytes = Math.max(256, backend.device.limits.minUniformBufferOffsetAlignment);
  }

  #allocate(bytes: number, label: string): GPUBuffer {
    this.backend.lifetime.check();
    const { buffer, failure } = this.backend.pool.acquire(bytes, STORAGE | UNIFORM | COPY_SRC | COPY_DST, label);
    this.#buffers.push(buffer);
    this.#pending.push(failure);
    return buffer;
  }

  vector(format: Format, length: number, name?: string): GpuVector {
    const bytes = padToFour(Math.max(1, length)) * bytesPerValue(format);
    if (bytes > this.backend.maxVectorBytes) throw tooLarge(this.backend, 'This problem', bytes, 'Make it smaller.');
    const buffer = this.#allocate(bytes, vectorLabel(name ?? 'vector', { format, length }));
    return { format, length, bytes, buffer, unnamed: !name };
  }

  upload(format: Format, values: ArrayLike<number>, name?: string): Vector {
    const vector = this.vector(format, values.length, name);
    this.backend.write(vector, values);
    return vector;
  }

  kernel<Name extends string, Params>(
    kernel: Kernel<Name, Params>,
    precision: Precision,
    launchParams: LaunchParams<Params>,
  ): Launch<Name> {
    const { backend } = this;
    const { shader } = kernel;
    const params = launchParams as Record<string, unknown>;
    const { workgroupSize } = reflect(shader);
    const groupSize = Number(params[workgroupSize] ?? workgroupSize);
    const launch = new GpuLaunch(backend, kernel, {
      threads: launchParams.threads,
      groupSize,
      params: this.#storeParams(shader, params),
      placeholders: (this.#placeholders ??= this.#createPlaceholders()),
    });
    const compiling = backend.pipelines.get(shader, prelude(shader, precision, backend.df64Variant, params));
    this.#pending.push(compiling.then((compiled) => void (launch.compiled = compiled)).catch((error) => error));
    return (buffers) => launch.dispatch(buffers);
  }

  #storeParams(shader: Shader, params: Record<string, unknown>): GPUBufferBinding | undefined {
    if (reflect(shader).params.length === 0) return undefined;
    const offset = (this.#paramsCount++ % SLOTS_PER_BLOCK) * this.#slotBytes;
    if (offset === 0) this.#paramsBlock = this.#allocate(SLOTS_PER_BLOCK * this.#slotBytes, 'gridsolve parameters');
    const { device } = this.backend;
    const buffer = this.#paramsBlock!;
    captureErrors(device, () => device.queue.writeBuffer(buffer, offset, encodeParams(shader, params)));
    return { buffer, offset, size: this.#slotBytes };
  }

  #createPlaceholders(): Placeholders {
    const idle = this.vector('f32', 64, 'idle control block');
    this.backend.write(idle, [1], CONTROL.normScale);
    return { idle: idle.buffer, sink: this.#allocate(SINK_BYTES, 'gridsolve unused outputs') };
  }

  async ready(): Promise<void> {
    const outcomes = await this.backend.lifetime.race(Promise.all(this.#pending.splice(0)));
    const failure = outcomes.find(Boolean);
    if (failure) throw await this.backend.explain(failure);
  }

  release(): void {
    for (const buffer of this.#buffers.splice(0)) this.backend.pool.free(buffer);
    this.backend.closeScope(this);
  }
}
