import shader from '../../../shaders/grid/open/multiply.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';

type Params = Record<'first' | 'count' | 'strides', number[]> & Record<'threads' | 'pitch' | 'rows' | 'offset', number>;

export const multiplyKernel = defineKernel({
  shader,
  updates: ['modes'],
  cpu: perPrecision(({ mul }) => ({ modes, spectrum }: Buffers<'modes' | 'spectrum'>, params: Params) => {
    const { first, count, strides, threads, pitch, rows, offset } = params;
    for (let row = 0, at = 0; at < threads; row++) {
      const j = (row % rows) - first[1];
      const k = Math.floor(row / rows) - first[2];
      const end = j >= 0 && j < count[1] && k >= 0 && k < count[2] ? count[0] : 0;
      const start = offset + j * strides[1] + k * strides[2];
      for (let i = -first[0]; i < pitch - first[0]; i++, at++) {
        modes[at] = i >= 0 && i < end ? mul(modes[at], spectrum[start + i]) : 0;
      }
    }
  }),
});
