import copyShader from '../../shaders/fft/copy.wgsl';
import { defineKernel, type Buffers } from '../backend/kernel.js';

export const copyKernel = defineKernel({
  shader: copyShader,
  cpu:
    () =>
    ({ input, output }: Buffers<'input' | 'output'>, { count }: { count: number }) =>
      output.set(input.subarray(0, count)),
});
