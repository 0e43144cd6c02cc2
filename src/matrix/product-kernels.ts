// The kernels that multiply by a sliced matrix.
import jacobiShader from '../../shaders/matrix/jacobi.wgsl';
import productShader from '../../shaders/matrix/product.wgsl';
import residualShader from '../../shaders/matrix/residual.wgsl';
import spillShader from '../../shaders/matrix/spill.wgsl';
import { arithmetics } from '../backend/cpu/arithmetic.js';
import { PairwiseSum, RUN } from '../backend/cpu/pairwise-sum.js';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import { SIZE, type Flat } from '../vectors/flat.js';
import { innerPrecision } from '../base/precision.js';
import { rowEnd, rowStart, SLICE } from './slices.js';

export type RowBuffer = 'indices' | 'values' | 'x' | 'spilled';

export interface RowParams extends Flat {
  size: number;
  ANCHORED: boolean;
  SPILLS: boolean;
}

/** The twin of shaders/matrix/rows.wgsl, for one row. */
const rowProduct = perPrecision(
  ({ add, sub, mul }) =>
    ({ indices, values, x, spilled }: Buffers<RowBuffer>, { ANCHORED, SPILLS }: RowParams, row: number) => {
      const head = rowStart(indices, row);
      const end = rowEnd(indices, row);
      const own = x[row];
      let sum = 0;
      for (let at = head + SLICE; at < end; at += SLICE) {
        sum = add(sum, mul(values[at], ANCHORED ? sub(x[indices[at]], own) : x[indices[at]]));
      }
      if (SPILLS) sum = add(sum, spilled[indices[head]]);
      return add(sum, mul(values[head], own));
    },
);

export const spillKernel = defineKernel({
  shader: spillShader,
  cpu: perPrecision(
    ({ add, mul }) =>
      ({ indices, values, x, y }: Buffers<'indices' | 'values' | 'x' | 'y'>, { groups }: Flat) => {
        for (let row = 0; row < 4 * groups; row++) {
          const end = rowEnd(indices, row);
          let sum = 0;
          for (let at = rowStart(indices, row); at < end; at += SLICE) sum = add(sum, mul(values[at], x[indices[at]]));
          y[row] = sum;
        }
      },
  ),
});

export const productKernel = defineKernel({
  shader: productShader,
  cpu: perPrecision(({ add, mul, precision }) => {
    const multiply = rowProduct(precision);
    return (buffers: Buffers<RowBuffer | 'y' | 'partials'>, params: RowParams) => {
      const { x, y, partials } = buffers;
      const dot = new PairwiseSum(add);
      for (let first = 0; first < params.size; first += RUN) {
        let run = 0;
        for (let row = first; row < Math.min(params.size, first + RUN); row++) {
          run = add(run, mul(x[row], (y[row] = multiply(buffers, params, row))));
        }
        dot.push(run);
      }
      partials[0] = dot.total;
    };
  }),
});

export const residualKernel = defineKernel({
  shader: residualShader,
  cpu: perPrecision(({ sub, precision }) => {
    const multiply = rowProduct(precision);
    const inner = arithmetics[innerPrecision(precision)];
    type Name = RowBuffer | 'b' | 'r' | 'partials' | 'peaks';
    return (buffers: Buffers<Name>, params: RowParams & { STORE: boolean }, normScale: number) => {
      const { x, b, r, partials, peaks } = buffers;
      const squares = new PairwiseSum(inner.add);
      let peak = peaks[SIZE];
      for (let first = 0; first < params.size; first += RUN) {
        let run = 0;
        for (let row = first; row < Math.min(params.size, first + RUN); row++) {
          const residual = sub(b[row], multiply(buffers, params, row));
          if (params.STORE) r[row] = residual;
          const scaled = inner.round(residual) * normScale;
          run = inner.add(run, inner.mul(scaled, scaled));
          peak = Math.max(peak, Math.abs(x[row]));
        }
        squares.push(run);
      }
      partials[0] = squares.total;
      peaks[SIZE] = peak;
    };
  }),
});

export const jacobiKernel = defineKernel({
  shader: jacobiShader,
  cpu: perPrecision(({ add, sub, mul, precision }) => {
    const multiply = rowProduct(precision);
    return (buffers: Buffers<RowBuffer | 'b' | 'weights' | 'next'>, params: RowParams & { FROM_ZERO: boolean }) => {
      const { x, b, weights, next } = buffers;
      for (let row = 0; row < params.size; row++) {
        next[row] = params.FROM_ZERO
          ? mul(weights[row], b[row])
          : add(x[row], mul(weights[row], sub(b[row], multiply(buffers, params, row))));
      }
    };
  }),
});
