// The CPU twins of src/grid/live/transfer-kernels.ts.
import { REQUEST } from '../../../src/solver/transfer-kernels.js';
import { anyPrecision } from '../../../src/backend/kernel.js';
import { exponentOf } from '../../../src/base/precision.js';
import { STATE } from '../../../src/stopping/state.js';
import { FACT, floatsOf, HELD } from '../../../src/grid/live/facts.js';

export const amendKernel =
  () =>
  ({ facts, request, amended, peaks }, { bare }) => {
    amended.set(request);
    amended[REQUEST.rhsExponent] -= facts[FACT.unit] | 0;
    amended[REQUEST.atolExponent] -= facts[FACT.unit] | 0;
    if (!bare && facts[FACT.liftPeak]) amended[REQUEST.liftExponent] = exponentOf(floatsOf(facts)[FACT.liftPeak]);
    if (facts[FACT.invalid]) peaks[2] = NaN;
  };

export const addLiftKernel = anyPrecision(
  ({ add }) =>
    ({ state, lift, b }) =>
      lift.forEach((value, at) => (b[at] = add(b[at], value * 2 ** -state[STATE.exponent]))),
);

export const putHeldKernel =
  () =>
  ({ facts, kinds, held, output }) => {
    if (!facts[FACT.heldPeak] || facts[FACT.invalid]) return;
    kinds.forEach((kind, index) => kind === HELD && (output[index] = held[index]));
  };
