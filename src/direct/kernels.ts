// The kernels of a solve with a factor.
import permuteShader from '../../shaders/direct/permute.wgsl';
import sumsByTeamShader from '../../shaders/direct/sums-by-team.wgsl';
import sumsShader from '../../shaders/direct/sums.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';

export const permuteKernel = defineKernel({
  shader: permuteShader,
  cpu:
    () =>
    (
      { sources, scales, input, output }: Buffers<'sources' | 'scales' | 'input' | 'output'>,
      params: { size: number },
    ) => {
      for (let i = 0; i < params.size; i++) output[i] = scales[i] * input[sources[i]];
      output.fill(0, params.size, sources.length);
    },
  bytesPerThread: 8,
});

export type SumBuffer = 'sums' | 'runs' | 'values' | 'slots';

const cpu = perPrecision(
  ({ add, mul }) =>
    ({ sums, runs, values, slots }: Buffers<SumBuffer>, { first, count }: { first: number; count: number }) => {
      for (let head = 4 * first; head < 4 * (first + count); head += 4) {
        let total = 0;
        for (let run = sums[head + 2], at = sums[head + 1]; run < sums[head + 3]; run++) {
          const end = runs[2 * run] + runs[2 * run + 1];
          for (let slot = runs[2 * run]; slot < end; slot++) total = add(total, mul(values[at++], slots[slot]));
        }
        slots[sums[head]] = total;
      }
    },
);

/** A launch touches only its own part of the buffers, so it tells how many bytes that is for a thread. */
export const sumsKernel = (byTeam: boolean, bytesPerThread: number) =>
  defineKernel({ shader: byTeam ? sumsByTeamShader : sumsShader, cpu, bytesPerThread });
