import type { Backend, Scope, Vector } from '../backend.js';
import type { BufferPool } from './buffer-pool.js';
import type { PipelineCache } from './pipeline-cache.js';
import type { Df64Variant } from './prelude.js';

/** The WebGPU backend as its scopes and launches see it. */
export interface GpuHost extends Backend {
  readonly device: GPUDevice;
  readonly pool: BufferPool;
  readonly pipelines: PipelineCache;
  readonly df64Variant: Df64Variant;
  /** The open pass, and the state that guards its kernels. */
  readonly recording?: { pass: GPUComputePassEncoder; state?: Vector };
  /** The bind group that shows the head of `buffer` to a shader as its control block. */
  controlGroup(buffer: GPUBuffer): GPUBindGroup;
  closeScope(scope: Scope): void;
  /** Returns `error`, unless the device turns out to be lost: that is then thrown, as the real cause. */
  explain(error: unknown): Promise<unknown>;
}
