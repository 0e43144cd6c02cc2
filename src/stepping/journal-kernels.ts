// The kernels that judge steps on the device, so that the host need not look after each.
import admitShader from '../../shaders/stepping/admit.wgsl';
import aimShader from '../../shaders/stepping/aim.wgsl';
import closeShader from '../../shaders/stepping/close.wgsl';
import journalText from '../../shaders/stepping/journal.wgsl?text';
import measureShader from '../../shaders/stepping/measure.wgsl';
import noteShader from '../../shaders/stepping/note.wgsl';
import { offsetsOf } from '../backend/gpu/reflect.js';
import { defineKernel } from '../backend/kernel.js';
import { timesPowerOfTwo } from '../base/precision.js';
import { HALT, STATE } from '../stopping/state.js';
import { SIZE, STEP, type Flat } from '../vectors/flat.js';

/** See shaders/stepping/journal.wgsl. */
export type Summary = Record<'status' | 'iterations' | 'residual' | 'error' | 'ranOut' | 'size', number>;

export const JOURNAL = offsetsOf<keyof Summary>(journalText);

/** Two of a report's statuses. */
export const DIVERGED = 3;
export const NOT_FINITE = 5;

export const admitKernel = defineKernel<'facts' | 'gate', { slot: number }>({
  shader: admitShader,
  cpu:
    () =>
    ({ facts, gate }, { slot }) => {
      if (facts[slot]) gate[STATE.halted] = HALT.notFinite;
    },
});

export const aimKernel = defineKernel<'state' | 'peaks', { share: number; slot: number; after: boolean }>({
  shader: aimShader,
  cpu:
    () =>
    ({ state, peaks }, { share, slot, after }) => {
      const inLaneScale = (peak: number) => Math.min(timesPowerOfTwo(peak, -state[STATE.exponent]), 2 ** 90);
      if (!after) return void (state[STATE.enough] = share * inLaneScale(peaks[slot]));
      state[STATE.size] = Math.max(state[STATE.size], inLaneScale(peaks[SIZE]));
      peaks[STEP] = peaks[SIZE] = 0;
    },
});

export const noteKernel = defineKernel<'state' | 'report' | 'journal'>({
  shader: noteShader,
  cpu:
    () =>
    ({ state, report, journal }) => {
      const status = state[STATE.halted] === HALT.notFinite ? DIVERGED : report[0];
      const entry = [status, report[1], report[2], report[3], Number(state[STATE.halted] === HALT.running)];
      entry.forEach((value, at) => (journal[at] = Math.max(journal[at], value)));
    },
});

export const measureKernel = defineKernel<'u' | 'journal', Flat & { slot: number }>({
  shader: measureShader,
  cpu:
    () =>
    ({ u, journal }, { groups, slot }) => {
      let size = journal[slot];
      for (let at = 0; at < 4 * groups; at++) size = Math.max(size, Math.abs(u[at]));
      journal[slot] = size;
    },
});

export const closeKernel = defineKernel<'gate' | 'journal' | 'summary' | 'report', { rounding: number }>({
  shader: closeShader,
  cpu:
    () =>
    ({ gate, journal, summary, report }, { rounding }) => {
      if (!Number.isFinite(journal[JOURNAL.size])) journal[JOURNAL.status] = DIVERGED;
      if (gate[STATE.halted] === HALT.notFinite) journal[JOURNAL.status] = NOT_FINITE;
      journal[JOURNAL.error] ||= rounding;
      if ([DIVERGED, NOT_FINITE].includes(journal[JOURNAL.status])) journal[JOURNAL.error] = Infinity;
      summary.set(journal);
      report?.set(journal.subarray(0, 4));
      journal.fill(0);
      gate[STATE.halted] = HALT.running;
    },
});
