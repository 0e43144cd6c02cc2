import shader from '../../../shaders/fft/real/pairs.wgsl';
import { anyPrecision, defineKernel, type Buffers } from '../../backend/kernel.js';
import type { BatchParams } from './batch.js';

/** As shaders/fft/real/pairs.wgsl describes them. `stride` counts the complex values from one line to the next. */
export interface Pairs {
  lines: number;
  period: number;
  stride: number;
  JOINS: boolean;
}

export const pairsKernel = defineKernel({
  shader,
  cpu: anyPrecision(
    ({ add, sub, mul }) =>
      ({ input, output, factors }: Buffers<'input' | 'output' | 'factors'>, params: BatchParams & Pairs) => {
        const { lines, columns, period, stride, JOINS } = params;
        const values = JOINS ? input : output;
        for (let line = 0; line < lines; line++) {
          for (let k = 0; k < columns; k++) {
            const whole = period - k;
            const at = 2 * (line * stride + k);
            const mirror = 2 * (line * stride + (JOINS ? whole : whole % period));
            const real = JOINS && k === 0;
            const sumRe = add(values[at], values[mirror]);
            const sumIm = real ? 0 : sub(values[at + 1], values[mirror + 1]);
            const restRe = sub(values[at], values[mirror]);
            const restIm = real ? 0 : add(values[at + 1], values[mirror + 1]);
            const pRe = sub(mul(factors[4 * k], sumRe), mul(factors[4 * k + 1], sumIm));
            const pIm = add(mul(factors[4 * k], sumIm), mul(factors[4 * k + 1], sumRe));
            const qRe = sub(mul(factors[4 * k + 2], restRe), mul(factors[4 * k + 3], restIm));
            const qIm = add(mul(factors[4 * k + 2], restIm), mul(factors[4 * k + 3], restRe));
            const to = JOINS ? 2 * (line * period + k) : at;
            const mirrorTo = 2 * (JOINS ? line * period + (whole % period) : line * stride + whole);
            output[mirrorTo] = sub(pRe, qRe);
            output[mirrorTo + 1] = sub(qIm, pIm);
            output[to] = add(pRe, qRe);
            output[to + 1] = add(pIm, qIm);
          }
        }
      },
  ),
});
