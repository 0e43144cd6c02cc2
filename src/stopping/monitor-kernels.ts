import shader from '../../shaders/stopping/monitor.wgsl';
import { defineKernel, type Buffers, type Data } from '../backend/kernel.js';
import { exponentOf } from '../base/precision.js';
import { HALT, HISTORY, STATE } from './state.js';
import { SIZE, STEP } from '../vectors/flat.js';

export const MODE = { rhsNorm: 0, start: 1, step: 2, check: 3 };
export const KIND = { correction: 0, stagnation: 1, recurrence: 2 };

export interface MonitorParams {
  count: number;
  mode: number;
  kind: number;
  fast: boolean;
  roundoff: number;
  /** The relative error at which a solve has settled. */
  goal: number;
  contraction: number;
  floorFactor: number;
}

const HUGE = 1e30;

function idleFor(state: Data, measure: number, enough: number, p: MonitorParams): number {
  const size = state[STATE.size];
  const moved = p.kind !== KIND.correction && Math.abs(size - state[STATE.sizeAtBest]) > 64 * p.roundoff * size;
  state[STATE.sinceBest]++;
  if (measure < enough * state[STATE.best] || moved) {
    state[STATE.best] = measure;
    state[STATE.sizeAtBest] = size;
    state[STATE.sinceBest] = 0;
  }
  return state[STATE.sinceBest] - state[STATE.iteration] / 8;
}

function naturalEnd(state: Data, lastStep: number, p: MonitorParams): number {
  const [size, step, residual, rhsNorm] = [STATE.size, STATE.step, STATE.residual, STATE.rhsNorm].map(
    (at) => state[at],
  );
  const goal = p.goal * size;
  const floor = p.roundoff * (p.floorFactor * size + rhsNorm);
  if (residual > Math.max(1e10 * Math.max(state[STATE.startResidual], rhsNorm), 256 * floor)) return HALT.diverged;
  if (p.kind === KIND.recurrence) {
    if (!p.fast || state[STATE.iteration] > -exponentOf(p.roundoff))
      return step <= goal / 16 && residual <= p.roundoff * rhsNorm ? HALT.settled : HALT.running;
    const resting = step <= 2 * goal && residual <= floor;
    state[STATE.sinceBest] = resting ? state[STATE.sinceBest] + 1 : 0;
    if (resting && residual <= rhsNorm / 1024) return HALT.settled;
    return state[STATE.sinceBest] >= 6 ? HALT.stalled : HALT.running;
  }
  if (p.kind === KIND.correction) {
    const rate = Math.min(0.8, Math.max(p.contraction, lastStep > 0 ? step / lastStep : 0));
    if (step * rate <= goal * (1 - rate)) return HALT.settled;
    return idleFor(state, step, 0.95, p) >= 3 && step <= 2048 * goal ? HALT.stalled : HALT.running;
  }
  return idleFor(state, residual, 1, p) >= 20 && residual <= 256 * floor ? HALT.stalled : HALT.running;
}

function monitor({ partials, state, peaks }: Buffers<'partials' | 'state' | 'peaks'>, p: MonitorParams): void {
  const scale = p.mode === MODE.check ? 1 : state[STATE.normScale];
  const norm = Number.isFinite(partials[0]) ? Math.sqrt(partials[0]) / scale : 3e38;
  if (p.mode === MODE.rhsNorm) {
    state[STATE.rhsNorm] = norm;
    if (norm === 0 && state[STATE.settles] && !state[STATE.tolerance]) state[STATE.halted] = HALT.zeroRhs;
    state[STATE.tolerance] = Math.max(state[STATE.tolerance], state[STATE.rtol] * norm);
    return;
  }
  const step = peaks[STEP];
  state[STATE.size] = peaks[SIZE];
  state[STATE.residual] = norm;
  peaks[STEP] = peaks[SIZE] = 0;
  if (p.mode === MODE.check) return;
  state[STATE.normScale] = 2 ** Math.max(-100, Math.min(100, -exponentOf(norm)));
  const iteration = state[STATE.iteration];
  let limit: number = HALT.running;
  if (p.mode === MODE.start) {
    if (iteration === 0) state[STATE.startResidual] = norm;
    if (p.kind === KIND.recurrence && state[STATE.mayDropGuess] && norm > 2 * state[STATE.rhsNorm]) {
      state[STATE.hasGuess] = 0;
      state[STATE.normScale] = 1;
    }
    state[STATE.step] = 0;
    state[STATE.best] = 3e38;
    state[STATE.sinceBest] = 0;
  } else {
    const lastStep = state[STATE.step];
    state[STATE.step] = step;
    if (iteration === 0) state[STATE.firstStep] = step;
    state[STATE.history + (iteration % HISTORY)] = norm;
    state[STATE.iteration]++;
    if (state[STATE.settles]) limit = naturalEnd(state, lastStep, p);
  }
  const overflowed = !(norm <= HUGE && state[STATE.size] <= HUGE);
  state[STATE.halted] = overflowed ? HALT.diverged : norm <= state[STATE.tolerance] ? HALT.metTolerance : limit;
}

export const monitorKernel = defineKernel({ shader, cpu: () => monitor });
