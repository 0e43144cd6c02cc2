import assessShader from '../../shaders/stopping/assess.wgsl';
import magnitudesShader from '../../shaders/stopping/magnitudes.wgsl';
import { defineKernel, type Buffers } from '../backend/kernel.js';
import type { Triple } from '../base/arrays.js';
import { rowScaleAt, STEP, type Flat } from '../vectors/flat.js';
import {
  absoluteError,
  correctionOf,
  needsSensitivity,
  relativeError,
  sizeOf,
  type EstimateParams,
} from './estimate.js';
import { decodeKnown } from './known.js';
import { decodeState, HALT, hasStarted, STATE, UNKNOWN, type State } from './state.js';

export const STAGE = { beforeCorrection: 0, beforeSensitivity: 1, report: 2 };

/** The value of `halted` that keeps a trial step from running. */
const SKIPPED = -1;

type AssessParams = EstimateParams & { stage: number; estimates: boolean; direct: boolean };

function statusOf({ ending, settles }: State, error: number, p: AssessParams): number {
  if (ending === HALT.notFinite) return 5;
  if (ending === HALT.diverged) return 3;
  const finished = ending !== HALT.stalled && ending !== HALT.breakdown && (ending !== HALT.running || p.direct);
  if ((p.estimates ? error <= p.limit : finished) && (ending !== HALT.running || settles)) return 0;
  return ending === HALT.running ? 1 : ending === HALT.breakdown ? 4 : 2;
}

function assess(
  { state, peaks, report, known }: Buffers<'state' | 'peaks' | 'report' | 'known'>,
  params: AssessParams,
): void {
  const p = { ...params, ...decodeKnown(known) };
  const measured = state[STATE.halted] === HALT.running && Number.isFinite(peaks[STEP]);
  const response = Math.min(UNKNOWN, peaks[STEP] / (1 - p.contraction));
  peaks[STEP] = 0;
  if (p.stage === STAGE.beforeCorrection) state[STATE.ending] = state[STATE.halted];
  else if (measured) state[p.stage === STAGE.report ? STATE.sensitivity : STATE.correction] = response;
  state[STATE.halted] = state[STATE.ending];
  const ended = decodeState(state);
  const started = hasStarted(state[STATE.halted]);
  if (p.stage !== STAGE.report) {
    // A direct solve's first step is the whole solution, and says next to nothing of its error.
    const byDefault = p.direct && p.contraction > 0 && ended.settles !== 0 && ended.ending === HALT.running;
    const unmeasured = correctionOf(ended, p) >= UNKNOWN || ((p.condition > 0 || byDefault) && ended.iteration <= 1);
    const needed = p.stage === STAGE.beforeCorrection ? unmeasured : !p.unrefined && needsSensitivity(ended, p);
    state[STATE.halted] = p.trusted && started && ended.ending !== HALT.diverged && needed ? HALT.running : SKIPPED;
  } else if (report) {
    const estimate = p.estimates ? relativeError(absoluteError(ended, p), sizeOf(ended, p)) : Infinity;
    const error = ended.ending === HALT.zeroRhs ? 0 : estimate;
    const residual = started ? ended.residual / Math.max(ended.rhsNorm, 1e-37) : 0;
    report.set([statusOf(ended, error, p), ended.iteration, residual, error]);
  }
}

export const assessKernel = defineKernel({ shader: assessShader, cpu: () => assess });

type MagnitudesParams = Flat & { size: Triple; pitch: number; uneven: boolean; words: number; blindness: number };

function weightOf(at: number, { size: [nx, ny, nz], pitch }: MagnitudesParams): number {
  const mixed = Math.imul(at, 0x9e3779b1);
  const bits = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  const row = Math.floor(at / pitch);
  return 1 + (bits >>> 16) / 32768 + (at % pitch) / nx + (row % ny) / ny + Math.floor(row / ny) / nz;
}

export const magnitudesKernel = defineKernel({
  shader: magnitudesShader,
  updates: ['b'],
  cpu:
    () =>
    ({ state, rowScale, r, b, x }: Buffers<'state' | 'rowScale' | 'r' | 'b' | 'x'>, p: MagnitudesParams) => {
      const shift = Math.abs(state[STATE.shiftHigh]);
      for (let at = 0; at < 4 * p.groups; at++) {
        const value = Math.abs(b[at]) + p.blindness * Math.abs(r[at]);
        b[at] = Math.fround(!p.uneven ? value : rowScaleAt(rowScale, at) ? (value + shift) * weightOf(at, p) : 0);
      }
      x.fill(0);
    },
});
