// Full multigrid's seed, where the boundary values are in buffers.
import shader from '../../../shaders/grid/live/seed-faces.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel } from '../../backend/kernel.js';
import type { Precision } from '../../base/precision.js';
import type { BoxParams } from '../constant-stencil/box-params.js';
import type { Shape } from '../grid-matrix.js';
import { facesOf, type createSeed } from '../geometric-multigrid/seed-kernels.js';

const seedFacesKernel = defineKernel<'facts' | 'held' | 'faces', Shape & { params: BoxParams }>({
  shader,
  bytesPerThread: 16,
  cpu:
    () =>
    ({ held, faces }, { params }) => {
      const values = Float64Array.from(held.subarray(0, params.size[0] * params.size[1] * params.size[2]));
      faces.set(facesOf(params, { indices: Uint32Array.from(values.keys()), values }));
    },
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
