import type { Vector } from '../backend.js';
import type { Kernel } from '../kernel.js';
import type { GpuHost } from './gpu-host.js';
import { asGpu, vectorLabel, type GpuVector } from './gpu-vector.js';
import type { Compiled } from './pipeline-cache.js';
import { reflect, type Binding } from './reflect.js';

export interface Placeholders {
  /** A control block that never halts; also stands in for unused read-only buffers. */
  idle: GPUBuffer;
  /** Stands in for unused writable buffers, 256 bytes for each. */
  sink: GPUBuffer;
}

interface Plan {
  threads: number;
  groupSize: number;
  params?: GPUBufferBinding;
  placeholders: Placeholders;
}

/** The most workgroups in one row of a dispatch; workgroupIndex in shaders/backend/gpu/control.wgsl joins the rows. */
const ROW = 65535;
/** Loads that follow one another in a submit. Each takes up to a microsecond, and a dispatch as long as 32 of them. */
const DEPTH_PER_SUBMIT = 2 ** 18;
const DISPATCH_DEPTH = 32;
/** Bounds the cache for a caller who brings a new buffer every frame. */
const CACHED_GROUPS = 16;

const bufferIds = new WeakMap<GPUBuffer, number>();
let lastId = 0;

function idOf(vector?: GpuVector): number {
  if (!vector) return 0;
  if (!bufferIds.has(vector.buffer)) bufferIds.set(vector.buffer, ++lastId);
  return bufferIds.get(vector.buffer)!;
}

/** One kernel with its parameters. It makes a bind group for each set of buffers that it meets. */
export class GpuLaunch<Name extends string, Params> {
  compiled?: Compiled;
  readonly #backend: GpuHost;
  readonly #kernel: Kernel<Name, Params>;
  readonly #plan: Plan;
  readonly #bindings: Binding[];
  readonly #groups = new Map<string, GPUBindGroup>();

  constructor(backend: GpuHost, kernel: Kernel<Name, Params>, plan: Plan) {
    this.#backend = backend;
    this.#kernel = kernel;
    this.#plan = plan;
    this.#bindings = reflect(kernel.shader).bindings;
  }

  dispatch(buffers: { [Key in Name]?: Vector }): void {
    const { threads, groupSize, placeholders } = this.#plan;
    const workgroups = Math.ceil(threads / groupSize);
    if (workgroups === 0) return;
    const { updates, bytesPerThread = Infinity, depth = 0 } = this.#kernel;
    const { recording, stats, tuning } = this.#backend;
    const { state } = recording!;
    let bytes = 0;
    let control = state ? asGpu(state).buffer : placeholders.idle;
    const counted = new Set<Vector>();
    const vectors = this.#bindings.map(({ name, type }) => {
      const vector = buffers[name as Name] as GpuVector | undefined;
      if (!vector) return undefined;
      // A buffer cannot be a uniform and writable at once, so a kernel that writes the state checks the flag itself.
      if (type === 'storage' && vector.buffer === control) control = placeholders.idle;
      // A buffer that is bound twice, as groups and as values, is read once.
      if (counted.has(vector)) return vector;
      counted.add(vector);
      bytes += Math.min(vector.bytes, threads * bytesPerThread) * (updates?.includes(name as Name) ? 2 : 1);
      return vector;
    });
    const share = bytes / tuning.bytesPerSubmit + (DISPATCH_DEPTH + depth) / DEPTH_PER_SUBMIT;
    const pass = recording!.passFor(share);
    pass.setPipeline(this.compiled!.pipeline);
    pass.setBindGroup(0, this.#bindGroup(vectors));
    pass.setBindGroup(1, this.#backend.controlGroup(control));
    // Rows of equal length, so that a dispatch just past one row does not double.
    const rows = Math.ceil(workgroups / ROW);
    pass.dispatchWorkgroups(Math.ceil(workgroups / rows), rows);
    stats.dispatches++;
    stats.bytesMoved += bytes;
    this.#backend.work += share;
  }

  #bindGroup(vectors: (GpuVector | undefined)[]): GPUBindGroup {
    const key = vectors.map(idOf).join();
    let group = this.#groups.get(key);
    if (group) return group;
    const { params, placeholders } = this.#plan;
    const label = this.#kernel.shader.name;
    const entries = this.#bindings.map(({ name, binding, type }, i): GPUBindGroupEntry => {
      if (name === 'params') return { binding, resource: params! };
      const vector = vectors[i];
      if (vector?.unnamed) {
        vector.buffer.label = vectorLabel(`${name} of ${label}`, vector);
        vector.unnamed = false;
      }
      if (vector) return { binding, resource: { buffer: vector.buffer, size: vector.bytes } };
      const unused =
        type === 'storage' ? { buffer: placeholders.sink, offset: 256 * i } : { buffer: placeholders.idle };
      return { binding, resource: { ...unused, size: 256 } };
    });
    group = this.#backend.device.createBindGroup({ label, layout: this.compiled!.layout, entries });
    if (this.#groups.size >= CACHED_GROUPS) this.#groups.delete(this.#groups.keys().next().value!);
    this.#groups.set(key, group);
    return group;
  }
}
