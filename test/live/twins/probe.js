// The CPU twins of src/grid/live/probe-kernels.ts.
import { decodeKnown, encodeKnown } from '../../../src/stopping/known.js';
import { UNKNOWN } from '../../../src/stopping/state.js';
import { rowScaleAt, SIZE, STEP } from '../../../src/vectors/flat.js';
import { FACT, floatsOf, leastK } from '../../../src/grid/live/facts.js';

export const noiseKernel =
  () =>
  ({ rowScale, values }) =>
    values.forEach((_, at) => {
      let bits = at + 1;
      for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
      values[at] = rowScaleAt(rowScale, at) && (bits >> 8) / 2 ** 23;
    });

export const judgeKernel =
  () =>
  ({ facts, progress, peaks }, p) => {
    const [halted, , , , steps, before] = progress;
    const size = Math.max(peaks[SIZE], 1e-30);
    if (p.opens) progress.set([+!!(facts[FACT.contraction] | facts[FACT.invalid]), 0, 1, 1, 0, 1]);
    else if (!halted) {
      if (steps === 0) floatsOf(facts)[FACT.response] = peaks[STEP];
      const rate = Math.max(size ** (1 / Math.max(steps, 1)), size / before);
      const gone = size <= p.vanished && rate <= p.slowest;
      const ends = gone || steps === p.most || !Number.isFinite(size);
      if (ends) floatsOf(facts)[FACT.contraction] = gone ? rate : 1;
      progress.set([+ends, 0, 1, 1, steps + 1, size]);
    }
    peaks.fill(0);
  };

export const certifyKernel =
  () =>
  ({ facts, known }, p) => {
    const floats = floatsOf(facts);
    const next = decodeKnown(known);
    if (p.boxReach > 0) {
      const reachWith = (k) => p.boxReach / k / 2 ** (p.spacingExponent - (facts[FACT.unit] | 0));
      const contraction = floats[FACT.contraction] % 1;
      const trusted = contraction > 0;
      const reach = trusted ? Math.max(reachWith(floats[FACT.kPeak]), 2 * floats[FACT.response]) : UNKNOWN;
      const even = Math.max(reach, reachWith(leastK(facts))) <= p.evenReach;
      Object.assign(next, { trusted, even, contraction, reach, worstReach: even ? reach * p.root : UNKNOWN });
    }
    const fluxExponent = (facts[FACT.fluxPeak] >>> 23) - 127;
    const flux = next.worstReach < UNKNOWN ? (next.worstReach * floats[FACT.fluxPeak]) / 2 ** fluxExponent : 0;
    known.set(encodeKnown({ ...next, held: floats[FACT.heldPeak], heldExponent: 0, flux, fluxExponent }));
  };
