// What loading and storing a lane need of a problem that only the device knows.
import addLiftShader from '../../../shaders/grid/live/add-lift.wgsl';
import amendShader from '../../../shaders/grid/live/amend.wgsl';
import putHeldShader from '../../../shaders/grid/live/put-held.wgsl';
import { defineKernel } from '../../backend/kernel.js';

export const amendKernel = defineKernel<'facts' | 'request' | 'amended' | 'peaks', { bare: boolean }>({
  shader: amendShader,
});

export const addLiftKernel = defineKernel<'facts' | 'state' | 'lift' | 'b'>({
  shader: addLiftShader,
  updates: ['b'],
});

export const putHeldKernel = defineKernel<'facts' | 'kinds' | 'held' | 'output', { words: number }>({
  shader: putHeldShader,
});
