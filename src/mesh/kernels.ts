import combineShader from '../../shaders/mesh/combine.wgsl';
import { anyPrecision, defineKernel, type Buffers } from '../backend/kernel.js';

type CombineBuffers = Buffers<'offsets' | 'columns' | 'values' | 'constants' | 'x' | 'sums' | 'y'>;

interface CombineParams {
  threads: number;
  /** The columns that belong to x. */
  inputs: number;
  xWords: number;
  yWords: number;
}

export const combineKernel = defineKernel({
  shader: combineShader,
  cpu: anyPrecision(
    ({ add, mul }) =>
      ({ offsets, columns, values, constants, x, sums, y }: CombineBuffers, { threads, inputs }: CombineParams) => {
        for (let row = 0; row < threads; row++) {
          let sum = constants[row];
          for (let at = offsets[row]; at < offsets[row + 1]; at++) {
            sum = add(sum, mul(values[at], columns[at] < inputs ? x[columns[at]] : sums[columns[at] - inputs]));
          }
          y[row] = sum;
        }
      },
  ),
});
