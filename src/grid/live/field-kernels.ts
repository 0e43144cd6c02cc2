// From the fields to the stencil, the lift and the held values. The twins, in test/live/twins/, are the host's own discretisation.
import captureShader from '../../../shaders/grid/live/capture.wgsl';
import classifyShader from '../../../shaders/grid/live/classify.wgsl';
import leaksShader from '../../../shaders/grid/live/leaks.wgsl';
import linksShader from '../../../shaders/grid/live/links.wgsl';
import resetShader from '../../../shaders/grid/live/reset.wgsl';
import { defineKernel } from '../../backend/kernel.js';
import type { Description } from '../../discretisation/description.js';

export const resetKernel = defineKernel<'facts'>({
  shader: resetShader,
});

type CaptureParams = Record<
  'groups' | 'flag' | 'peak' | 'first' | 'width' | 'start' | 'stride' | 'extraStride',
  number
> & {
  strides: number[];
  words: number;
};

export const captureKernel = defineKernel<'facts' | 'source' | 'extra' | 'copy', CaptureParams>({
  shader: captureShader,
});

interface BoxParams {
  description: Description;
  unitExponent: number;
  choosesUnit: boolean;
  flag: number;
}

type ClassifyName = 'facts' | 'source' | 'sides' | 'solid' | 'fixed' | 'kinds' | 'held' | 'rowScale';

export const classifyKernel = defineKernel<ClassifyName, BoxParams>({
  shader: classifyShader,
});

type Inputs = 'facts' | 'kinds' | 'sides' | 'coefficient';

export const linksKernel = defineKernel<Inputs | 'alongX' | 'alongY' | 'alongZ', BoxParams>({
  shader: linksShader,
});

export const leaksKernel = defineKernel<Inputs | 'reaction' | 'held' | 'leak' | 'lift', BoxParams>({
  shader: leaksShader,
});
