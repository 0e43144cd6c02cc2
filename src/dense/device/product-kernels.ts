import sharedShader from '../../../shaders/dense/device/product-shared.wgsl';
import productShader from '../../../shaders/dense/device/product.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { at, transposedView, type View } from './view.js';

/** See shaders/dense/device/tile.wgsl. */
interface ProductParams {
  c: View;
  a: View;
  b: View;
  batch: number;
  rows: number;
  columns: number;
  depth: number;
  lower: boolean;
  keep: boolean;
  factor: number;
  TRANSPOSED: boolean;
}

const cpu = perPrecision(({ add, mul }) => ({ matrices }: Buffers<'matrices'>, p: ProductParams) => {
  const b = p.TRANSPOSED ? transposedView(p.b) : p.b;
  for (let entry = 0; entry < p.batch; entry++) {
    for (let i = 0; i < 4 * p.rows; i++) {
      for (let j = 0; j < 4 * p.columns && !(p.lower && j > (i | 3)); j++) {
        let sum = 0;
        for (let k = 4 * p.depth - 1; k >= 0; k--)
          sum = add(sum, mul(matrices[at(p.a, entry, i, k)], matrices[at(b, entry, k, j)]));
        const place = at(p.c, entry, i, j);
        matrices[place] = add(p.factor * sum, p.keep ? matrices[place] : 0);
      }
    }
  }
});

export const productKernel = defineKernel<'matrices', ProductParams & { SPAN: number }>({ shader: productShader, cpu });

export const sharedProductKernel = defineKernel<'matrices', ProductParams & { LANES: number }>({
  shader: sharedShader,
  cpu,
});
