// Into the order of rader.ts, and out of it. `powers` has g^q for each q < h, and then 0.
import gatherShader from '../../../shaders/fft/real/rader-gather.wgsl';
import scatterShader from '../../../shaders/fft/real/rader-scatter.wgsl';
import { anyPrecision, defineKernel, type Buffers } from '../../backend/kernel.js';
import type { BatchParams } from './batch.js';

type RaderBuffers = Buffers<'input' | 'output' | 'powers'>;
type RaderParams = BatchParams & { length: number; period: number; stride: number; gain: number; INVERSE: boolean };

export const gatherKernel = defineKernel({
  shader: gatherShader,
  cpu: anyPrecision(({ add, sub }) => ({ input, output, powers }: RaderBuffers, params: RaderParams) => {
    const { lines, columns, length, INVERSE } = params;
    const half = length >> 1;
    output.fill(0);
    for (let line = 0; line < lines; line++) {
      for (let q = 0; q <= half; q++) {
        const t = powers[q];
        const at = 2 * (line * columns + (t ? q : columns - 1));
        if (INVERSE) {
          const mode = 2 * (line * (half + 1) + Math.min(t, length - t));
          output[at] = input[mode];
          output[at + 1] = t > half ? -input[mode + 1] : input[mode + 1];
        } else {
          const behind = t ? input[line * length + length - t] : 0;
          output[at] = add(input[line * length + t], behind);
          output[at + 1] = sub(input[line * length + t], behind);
        }
      }
    }
  }),
});

export const scatterKernel = defineKernel({
  shader: scatterShader,
  cpu: anyPrecision(({ add, sub, mul, round }) => ({ input, output, powers }: RaderBuffers, params: RaderParams) => {
    const { lines, columns, length, period, stride, INVERSE } = params;
    const gain = round(params.gain);
    for (let line = 0; line < lines; line++) {
      const start = 2 * line * stride;
      const first = input[start + 2 * (stride - 1)];
      for (let m = 0; m < columns; m++) {
        const t = powers[m];
        const mirror = t && length - t;
        const cosines = t ? input[start + 2 * m] : mul(-period, input[start + 2 * period]);
        const sines = t ? input[start + 2 * m + 1] : 0;
        if (INVERSE) {
          const even = add(first / 2, cosines);
          output[line * length + t] = mul(gain, sub(even, sines));
          output[line * length + mirror] = mul(gain, add(even, sines));
        } else {
          const mode = 2 * (line * columns + Math.min(t, mirror));
          output[mode] = add(first, cosines);
          output[mode + 1] = t < mirror ? -sines : sines;
        }
      }
    }
  }),
});
