import { GridsolveError } from '../../base/errors.js';
import type { Stats } from '../backend.js';
import type { Shader } from '../kernel.js';
import { captureErrors } from './capture-errors.js';
import { COMPUTE_STAGE } from './flags.js';
import { reflect } from './reflect.js';

export interface Compiled {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
}

/** The least recently used pipelines beyond this many are forgotten; launches that use them keep them alive. */
const CAPACITY = 512;

const entry = (binding: number, type: GPUBufferBindingType) => ({
  binding,
  visibility: COMPUTE_STAGE,
  buffer: { type },
});

/** Compiles each distinct source once. Group 0 is the shader's own, as reflected; group 1 is the control block. */
export class PipelineCache {
  readonly controlLayout: GPUBindGroupLayout;
  readonly #device: GPUDevice;
  readonly #stats: Stats;
  readonly #compiled = new Map<string, Promise<Compiled>>();

  constructor(device: GPUDevice, stats: Stats) {
    this.#device = device;
    this.#stats = stats;
    this.controlLayout = device.createBindGroupLayout({ label: 'gridsolve control', entries: [entry(0, 'uniform')] });
  }

  get(shader: Shader, prelude: string): Promise<Compiled> {
    const code = prelude + shader.parts.join('\n');
    let compiled = this.#compiled.get(code);
    if (!compiled) {
      compiled = this.#compile(shader, code);
      compiled.catch(() => this.#compiled.delete(code));
    }
    this.#compiled.delete(code);
    this.#compiled.set(code, compiled);
    if (this.#compiled.size > CAPACITY) this.#compiled.delete(this.#compiled.keys().next().value!);
    return compiled;
  }

  async #compile(shader: Shader, code: string): Promise<Compiled> {
    const device = this.#device;
    const entries = reflect(shader).bindings.map(({ binding, type }) => entry(binding, type));
    const label = shader.name;
    this.#stats.pipelines++;
    const [compiling, failure] = captureErrors(device, async () => {
      const layout = device.createBindGroupLayout({ label, entries });
      const pipeline = await device.createComputePipelineAsync({
        label,
        layout: device.createPipelineLayout({ label, bindGroupLayouts: [layout, this.controlLayout] }),
        compute: { module: device.createShaderModule({ label, code }) },
      });
      return { pipeline, layout };
    });
    const [outcome] = await Promise.allSettled([compiling]);
    const cause = (await failure)?.error ?? (outcome.status === 'rejected' && outcome.reason);
    if (!cause) return compiling;
    const message = `This device cannot compile a kernel. Use backend 'cpu'. ${label}: ${cause.message}`;
    throw new GridsolveError('unsupported', message, { cause });
  }
}
