// The kernels of a cycle, over matrices as packed-rows.ts lays them out.
import relaxShader from '../../shaders/amg/relax.wgsl';
import residualShader from '../../shaders/amg/residual.wgsl';
import transferShader from '../../shaders/amg/transfer.wgsl';
import { defineKernel, perPrecision, type Buffers, type Data } from '../backend/kernel.js';

type RowBuffer = 'indices' | 'values' | 'x';

export interface RowParams {
  threads: number;
  SLICE_BITS: number;
}

const headOf = (indices: Data, bits: number, thread: number) => indices[thread >> bits] + (thread & ((1 << bits) - 1));

/** The twin of shaders/amg/rows.wgsl. */
const rowProduct = perPrecision(
  ({ add, sub, mul }) =>
    (indices: Data, values: Data, x: Data, bits: number, thread: number, differences: boolean) => {
      const head = headOf(indices, bits, thread) | 0;
      const end = indices[(thread >> bits) + 1] | 0;
      const height = 1 << bits;
      const own = x[indices[head]];
      let sum = 0;
      for (let at = head + height; at < end; at += height) {
        sum = add(sum, mul(values[at], differences ? sub(x[indices[at]], own) : x[indices[at]]));
      }
      return add(sum, mul(values[head], own));
    },
);

export const relaxKernel = defineKernel({
  shader: relaxShader,
  cpu: perPrecision(({ add, mul, precision }) => {
    const multiply = rowProduct(precision);
    return (
      { indices, values, x, b, weights, next }: Buffers<RowBuffer | 'b' | 'weights' | 'next'>,
      { threads, SLICE_BITS, first, end, FROM_ZERO }: RowParams & { first: number; end: number; FROM_ZERO: boolean },
    ) => {
      if (FROM_ZERO) next.fill(0, 0, threads);
      else next.set(x.subarray(0, threads));
      for (let thread = first; thread < end; thread++) {
        const row = indices[headOf(indices, SLICE_BITS, thread)];
        const residual = FROM_ZERO ? b[row] : add(b[row], multiply(indices, values, x, SLICE_BITS, thread, true));
        next[row] = weights[thread] === 0 ? 0 : add(next[row], mul(weights[thread], residual));
      }
    };
  }),
});

export const residualKernel = defineKernel({
  shader: residualShader,
  cpu: perPrecision(({ add, precision }) => {
    const multiply = rowProduct(precision);
    return ({ indices, values, x, b, r }: Buffers<RowBuffer | 'b' | 'r'>, { threads, SLICE_BITS }: RowParams) => {
      for (let thread = 0; thread < threads; thread++) {
        const row = indices[headOf(indices, SLICE_BITS, thread)];
        r[row] = add(b[row], multiply(indices, values, x, SLICE_BITS, thread, true));
      }
    };
  }),
});

export const transferKernel = defineKernel({
  shader: transferShader,
  cpu: perPrecision(({ add, precision }) => {
    const multiply = rowProduct(precision);
    return (
      { indices, values, x, y }: Buffers<RowBuffer | 'y'>,
      { threads, SLICE_BITS, PROLONG }: RowParams & { PROLONG: boolean },
    ) => {
      for (let row = 0; row < threads; row++) {
        const value = multiply(indices, values, x, SLICE_BITS, row, PROLONG);
        y[row] = PROLONG ? add(y[row], value) : value;
      }
    };
  }),
});
