// The step of PageRank's chain that follows the sparse product.
import shader from '../../shaders/eigen/surf.wgsl';
import { defineKernel } from '../backend/kernel.js';
import type { Flat } from '../vectors/flat.js';

export const surfKernel = defineKernel<
  'followed' | 'jumps' | 'ranks' | 'partials',
  Flat & { size: number; stride: number }
>({
  shader,
  updates: ['ranks'],
  cpu:
    () =>
    ({ followed, jumps, ranks, partials }, { groups, size, stride }) => {
      const jumping = followed[size];
      let moved = 0;
      for (let i = 0; i < 4 * groups; i++) {
        const change = followed[i] + jumping * jumps[i] - ranks[i];
        ranks[i] += stride * change;
        moved += Math.abs(change);
      }
      partials[0] = moved;
    },
});
