import rescaleShader from '../../shaders/sparse/rescale.wgsl';
import weighShader from '../../shaders/sparse/weigh.wgsl';
import { defineKernel, type Buffers } from '../backend/kernel.js';
import { exponentOf, largestMagnitude } from '../base/precision.js';
import { hasStarted, STATE } from '../stopping/state.js';
import { SIZE, type Flat } from '../vectors/flat.js';

export const weighKernel = defineKernel<'weights' | 'input' | 'output' | 'peaks', Flat>({
  shader: weighShader,
  cpu:
    () =>
    ({ weights, input, output, peaks }) => {
      for (let i = 0; i < output.length; i++) output[i] = weights[i] * input[i];
      peaks[SIZE] = Math.max(peaks[SIZE], largestMagnitude(output));
    },
});

export const rescaleKernel = defineKernel({
  shader: rescaleShader,
  cpu:
    () =>
    (
      { peaks, state, input, output }: Buffers<'peaks' | 'state' | 'input' | 'output'>,
      { power }: Flat & { power: number },
      normScale: number,
    ) => {
      if (power !== 0 && !hasStarted(state[STATE.halted])) return;
      const factor = power === 0 ? normScale : 2 ** (power * (peaks[SIZE] && exponentOf(peaks[SIZE])));
      for (let i = 0; i < output.length; i++) output[i] = factor * input[i];
    },
});
