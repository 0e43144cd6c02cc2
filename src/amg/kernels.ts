// The kernels of a cycle, over matrices as packed-rows.ts lays them out.
import relaxShader from '../../shaders/amg/relax.wgsl';
import residualShader from '../../shaders/amg/residual.wgsl';
import transferShader from '../../shaders/amg/transfer.wgsl';
import type { Scope, Vector } from '../backend/backend.js';
import { defineKernel, perPrecision, type Buffers, type Data } from '../backend/kernel.js';
import type { Precision } from '../base/precision.js';
import type { Rows } from '../matrix/square-matrix.js';
import { uploadRows, withoutAnchors } from './packed-rows.js';

type RowBuffer = 'indices' | 'values' | 'x';

interface RowParams {
  threads: number;
  sliceBits: number;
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
      { threads, sliceBits, first, end, FROM_ZERO }: RowParams & { first: number; end: number; FROM_ZERO: boolean },
    ) => {
      if (FROM_ZERO) next.fill(0, 0, threads);
      else next.set(x.subarray(0, threads));
      for (let thread = first; thread < end; thread++) {
        const row = indices[headOf(indices, sliceBits, thread)];
        const residual = FROM_ZERO ? b[row] : add(b[row], multiply(indices, values, x, sliceBits, thread, true));
        next[row] = weights[row] === 0 ? 0 : add(next[row], mul(weights[row], residual));
      }
    };
  }),
});

export const residualKernel = defineKernel({
  shader: residualShader,
  cpu: perPrecision(({ add, precision }) => {
    const multiply = rowProduct(precision);
    return ({ indices, values, x, b, r }: Buffers<RowBuffer | 'b' | 'r'>, { threads, sliceBits }: RowParams) => {
      for (let thread = 0; thread < threads; thread++) {
        const row = indices[headOf(indices, sliceBits, thread)];
        r[row] = add(b[row], multiply(indices, values, x, sliceBits, thread, true));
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
      { threads, sliceBits, PROLONG }: RowParams & { PROLONG: boolean },
    ) => {
      for (let row = 0; row < threads; row++) {
        const value = multiply(indices, values, x, sliceBits, row, PROLONG);
        y[row] = PROLONG ? add(y[row], value) : value;
      }
    };
  }),
});

/** y = rows·x */
export function prepareProduct(scope: Scope, precision: Precision, rows: Rows): (x: Vector, y: Vector) => void {
  const { buffers, shape } = uploadRows(scope, precision, withoutAnchors(rows));
  const launch = scope.kernel(transferKernel, precision, { ...shape, PROLONG: false });
  return (x, y) => launch({ ...buffers, x, y });
}
