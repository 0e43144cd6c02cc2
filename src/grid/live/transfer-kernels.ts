// What loading and storing a lane need of a problem that only the device knows.
import addLiftShader from '../../../shaders/grid/live/add-lift.wgsl';
import amendShader from '../../../shaders/grid/live/amend.wgsl';
import putHeldShader from '../../../shaders/grid/live/put-held.wgsl';
import REQUEST from '../../../shaders/solver/request.wgsl?layout';
import { anyPrecision, defineKernel, type Buffers } from '../../backend/kernel.js';
import { exponentOf } from '../../base/precision.js';
import { STATE } from '../../stopping/state.js';
import { FACT, floatsOf, HELD } from './facts.js';

export const amendKernel = defineKernel<'facts' | 'request' | 'amended' | 'peaks', { bare: boolean }>({
  shader: amendShader,
  cpu:
    () =>
    ({ facts, request, amended, peaks }, { bare }) => {
      amended.set(request);
      amended[REQUEST.rhsExponent] -= facts[FACT.unit] | 0;
      amended[REQUEST.atolExponent] -= facts[FACT.unit] | 0;
      if (!bare && facts[FACT.liftPeak]) amended[REQUEST.liftExponent] = exponentOf(floatsOf(facts)[FACT.liftPeak]);
      if (facts[FACT.invalid]) peaks[2] = NaN;
    },
});

export const addLiftKernel = defineKernel({
  shader: addLiftShader,
  updates: ['b'],
  cpu: anyPrecision(
    ({ add }) =>
      ({ state, lift, b }: Buffers<'facts' | 'state' | 'lift' | 'b'>) =>
        lift.forEach((value, at) => (b[at] = add(b[at], value * 2 ** -state[STATE.exponent]))),
  ),
});

export const putHeldKernel = defineKernel<'facts' | 'kinds' | 'held' | 'output', { words: number }>({
  shader: putHeldShader,
  cpu:
    () =>
    ({ facts, kinds, held, output }) => {
      if (!facts[FACT.heldPeak] || facts[FACT.invalid]) return;
      kinds.forEach((kind, index) => kind === HELD && (output[index] = held[index]));
    },
});
