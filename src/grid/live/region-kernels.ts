// The singular regions of a stencil that changes on the device: their labels, and their means.
import centreShader from '../../../shaders/grid/live/centre.wgsl';
import labelShader from '../../../shaders/grid/live/label.wgsl';
import largestShiftShader from '../../../shaders/grid/live/largest-shift.wgsl';
import meansShader from '../../../shaders/grid/live/means.wgsl';
import tallyShader from '../../../shaders/grid/live/tally.wgsl';
import { defineKernel } from '../../backend/kernel.js';
import type { Grid } from '../../discretisation/discretisation.js';

export const TALLY_WORDS = 8;
export const MEANS = 3;

export const labelKernel = defineKernel<
  'facts' | 'rowScale' | 'leak' | 'labels' | 'roots',
  { grid: Grid; STAGE: number }
>({
  shader: labelShader,
  depth: 200,
});

type MeanParams = { byVolume: boolean; noise: number; span: number };

export const tallyKernel = defineKernel<'facts' | 'labels' | 'rowScale' | 'values' | 'tallies', MeanParams>({
  shader: tallyShader,
});

export const meansKernel = defineKernel<'facts' | 'roots' | 'tallies' | 'means', MeanParams>({
  shader: meansShader,
  bytesPerThread: 32,
});

export const centreKernel = defineKernel<'facts' | 'labels' | 'rowScale' | 'means' | 'values', MeanParams>({
  shader: centreShader,
  updates: ['values'],
});

export const largestShiftKernel = defineKernel<'facts' | 'roots' | 'means' | 'state'>({
  shader: largestShiftShader,
  bytesPerThread: 32,
});
