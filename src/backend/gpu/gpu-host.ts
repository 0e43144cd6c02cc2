import type { Backend, Scope } from '../backend.js';
import type { BufferPool } from './buffer-pool.js';
import type { PipelineCache } from './pipeline-cache.js';
import type { Df64Variant } from './prelude.js';
import type { Recording } from './recording.js';

/** The WebGPU backend as its scopes and launches see it. */
export interface GpuHost extends Backend {
  readonly device: GPUDevice;
  readonly pool: BufferPool;
  readonly pipelines: PipelineCache;
  readonly df64Variant: Df64Variant;
  readonly recording?: Recording;
  work: number;
  /** The bind group that shows the head of `buffer` to a shader as its control block. */
  controlGroup(buffer: GPUBuffer): GPUBindGroup;
  closeScope(scope: Scope): void;
  /** Returns `error`, unless the device turns out to be lost: that is then thrown, as the real cause. */
  explain(error: unknown): Promise<unknown>;
}
