// Full multigrid's seed, where the boundary values are in buffers.
import shader from '../../../shaders/grid/live/seed-faces.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel } from '../../backend/kernel.js';
import type { Precision } from '../../base/precision.js';
import type { BoxParams } from '../constant-stencil/box-params.js';
import type { Shape } from '../grid-matrix.js';
import { type createSeed } from '../geometric-multigrid/seed-kernels.js';

export const seedFacesKernel = defineKernel<'facts' | 'held' | 'faces', Shape & { params: BoxParams }>({
  shader,
  bytesPerThread: 16,
});

/** The host cannot know whether the values are all 0, so the seed is always planted. */
export function prepareSeedUpdate(
  scope: Scope,
  precision: Precision,
  seed: ReturnType<typeof createSeed>,
  { facts, held }: Record<'facts' | 'held', Vector>,
): () => void {
  const { faces, params } = seed;
  const launch = scope.kernel(seedFacesKernel, precision, {
    size: params.size,
    pitch: params.pitch,
    params,
    threads: faces.length,
  });
  seed.active = true;
  return () => launch({ facts, held, faces });
}
