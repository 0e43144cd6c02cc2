import shader from '../../shaders/plate/laplacian.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import { largestMagnitude } from '../base/precision.js';
import { SIZE, type Flat } from '../vectors/flat.js';
import { sumOfSquares } from '../vectors/reduction-kernels.js';

interface Params extends Flat {
  SECOND: boolean;
  rowGroups: number;
  last: number[];
  conductanceX: number;
  conductanceY: number;
  edges: number[];
}

export const laplacianKernel = defineKernel({
  shader,
  cpu: perPrecision(
    ({ add, sub, mul, round }) =>
      (buffers: Buffers<'source' | 'b' | 'result' | 'peaks' | 'partials'>, params: Params, normScale: number) => {
        const { source, b, result, peaks, partials } = buffers;
        const { SECOND, last, edges } = params;
        const [cx, cy] = [params.conductanceX, params.conductanceY].map(round);
        const pitch = 4 * params.rowGroups;
        result.fill(0);
        for (let j = 1; j < last[1]; j++) {
          for (let at = j * pitch + 1; at < j * pitch + last[0]; at++) {
            const centre = source[at];
            const alongX = add(sub(centre, source[at - 1]), sub(centre, source[at + 1]));
            const alongY = add(sub(centre, source[at - pitch]), sub(centre, source[at + pitch]));
            const value = add(mul(cx, alongX), mul(cy, alongY));
            result[at] = SECOND ? sub(b[at], value) : value;
          }
        }
        if (SECOND) return void (partials[0] = sumOfSquares(result, normScale));
        for (let at = 0; at <= last[1] * pitch; at += pitch) {
          result[at] = -edges[0] * mul(cx, source[at + 1]);
          result[at + last[0]] = -edges[1] * mul(cx, source[at + last[0] - 1]);
        }
        for (let i = 0, at = last[1] * pitch; i < pitch; i++, at++) {
          result[i] = -edges[2] * mul(cy, source[i + pitch]);
          result[at] = -edges[3] * mul(cy, source[at - pitch]);
        }
        peaks[SIZE] = Math.max(peaks[SIZE], largestMagnitude(source));
      },
  ),
});
