import shader from '../../../shaders/backend/gpu/arithmetic.wgsl';
import { arithmetics } from '../cpu/arithmetic.js';
import { defineKernel, type Buffers } from '../kernel.js';

/** Four results for each pair: a + b and a·b on four lanes, then a / b and (a − b)·a on one. */
export const arithmeticKernel = defineKernel({
  shader,
  cpu:
    (precision) =>
    ({ a, b, results }: Buffers<'a' | 'b' | 'results'>) => {
      const { add, sub, mul, div } = arithmetics[precision];
      a.forEach((x, i) => results.set([add(x, b[i]), mul(x, b[i]), div(x, b[i]), mul(sub(x, b[i]), x)], 4 * i));
    },
});
