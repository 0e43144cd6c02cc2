// The small kernels that take the edges' slopes to their moments. Every entry has the four lanes of capacitance.ts.
import momentsShader from '../../shaders/plate/edge-moments.wgsl';
import projectShader from '../../shaders/plate/project-slopes.wgsl';
import totalShader from '../../shaders/plate/total-shares.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';

interface TotalParams {
  threads: number;
  shares: number;
  first: number;
  mergeX: boolean;
  mergeY: boolean;
}

export const totalSharesKernel = defineKernel({
  shader: totalShader,
  cpu: perPrecision(({ add }) => ({ partials, totals }: Buffers<'partials' | 'totals'>, params: TotalParams) => {
    const { threads, shares, first, mergeX, mergeY } = params;
    for (let thread = 0; thread < threads; thread++) {
      let sums = [0, 0, 0, 0];
      for (let at = 4 * thread; at < 4 * shares * threads; at += 4 * threads) {
        for (let lane = 0; lane < 4; lane++) sums[lane] = add(sums[lane], partials[at + lane]);
      }
      if (mergeX) sums = sums.map((sum, lane, all) => add(sum, all[lane ^ 1]));
      if (mergeY) sums = sums.map((sum, lane, all) => add(sum, all[lane ^ 2]));
      totals.set(sums, 4 * (first + thread));
    }
  }),
});

export const projectSlopesKernel = defineKernel({
  shader: projectShader,
  cpu: perPrecision(
    ({ add, mul }) =>
      (
        { right, slopes, partials }: Buffers<'right' | 'slopes' | 'partials'>,
        { lines, rank, shares }: { lines: number; rank: number; shares: number },
      ) => {
        partials.fill(0);
        for (let i = 0; i < lines; i++) {
          const line = lines - 1 - i;
          for (let j = 0, sum = 4 * rank * (i % shares); j < 4 * rank; j++, sum++) {
            partials[sum] = add(partials[sum], mul(right[4 * line * rank + j], slopes[4 * line + (j & 3)]));
          }
        }
      },
  ),
});

export const edgeMomentsKernel = defineKernel({
  shader: momentsShader,
  cpu: perPrecision(
    ({ add, mul }) =>
      (
        buffers: Buffers<'diagonal' | 'slopes' | 'left' | 'projected' | 'moments'>,
        { threads, rank }: { threads: number; rank: number },
      ) => {
        const { diagonal, slopes, left, projected, moments } = buffers;
        for (let i = 0; i < 4 * threads; i++) {
          let sum = 0;
          for (let j = rank - 1; j >= 0; j--)
            sum = add(sum, mul(left[4 * j * threads + i], projected[4 * j + (i & 3)]));
          moments[i] = add(sum, mul(diagonal[i], slopes[i]));
        }
      },
  ),
});
