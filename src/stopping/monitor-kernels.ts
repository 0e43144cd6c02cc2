import shader from '../../shaders/stopping/monitor.wgsl';
import { defineKernel, type Buffers, type Data } from '../backend/kernel.js';
import { exponentOf } from '../base/precision.js';
import { HALT, HISTORY, STATE, UNKNOWN } from './state.js';
import { SIZE, STEP } from '../vectors/flat.js';

export const MODE = { rhsNorm: 0, start: 1, step: 2, check: 3, open: 4, loadedNorm: 5 };
export const KIND = { correction: 0, stagnation: 1, recurrence: 2 };

export interface MonitorParams {
  count: number;
  mode: number;
  kind: number;
  trusted: boolean;
  roundoff: number;
  /** The relative error at which a solve has settled. */
  goal: number;
  contraction: number;
  floorFactor: number;
}

// The shader gives the reason for each.
const HUGE = 1e30;
const BLOW_UP = 1e10;
const NEAR_FLOOR = 256;
const MOVED = 64;
const SLOWEST_RATE = 0.8;
const NOISY_STEP = 2048;
const SHORT_STEP = 16;
const IDLE_CORRECTIONS = 3;
const IDLE_SWEEPS = 20;

function idleFor(state: Data, measure: number, enough: number, p: MonitorParams): number {
  const size = state[STATE.size];
  const moved = p.kind !== KIND.correction && Math.abs(size - state[STATE.sizeAtBest]) > MOVED * p.roundoff * size;
  state[STATE.sinceBest]++;
  if (measure < enough * state[STATE.best] || moved) {
    state[STATE.best] = measure;
    state[STATE.sizeAtBest] = size;
    state[STATE.sinceBest] = 0;
  }
  return state[STATE.sinceBest] - state[STATE.iteration] / 8;
}

function errorAfter(step: number, lastStep: number, p: MonitorParams): number {
  const rate = Math.min(SLOWEST_RATE, Math.max(p.contraction, lastStep > 0 ? step / lastStep : 0));
  return (step * rate) / (1 - rate);
}

function correctionEnd(state: Data, goal: number, p: MonitorParams): number {
  if (state[STATE.correction] <= goal) return HALT.settled;
  const idle = idleFor(state, state[STATE.step], 0.95, p) >= IDLE_CORRECTIONS;
  return idle && (p.trusted || state[STATE.step] <= NOISY_STEP * goal) ? HALT.stalled : HALT.running;
}

function recurrenceEnd(state: Data, goal: number, p: MonitorParams): number {
  const step = state[STATE.step];
  const spent = step <= goal / SHORT_STEP && state[STATE.residual] <= p.roundoff * state[STATE.rhsNorm];
  return (p.trusted ? step <= 2 * goal : spent) ? HALT.settled : HALT.running;
}

function stagnationEnd(state: Data, floor: number, p: MonitorParams): number {
  const residual = state[STATE.residual];
  return idleFor(state, residual, 1, p) >= IDLE_SWEEPS && residual <= NEAR_FLOOR * floor ? HALT.stalled : HALT.running;
}

function naturalEnd(state: Data, p: MonitorParams): number {
  const [size, rhsNorm] = [state[STATE.size], state[STATE.rhsNorm]];
  const goal = Math.max(Math.max(p.goal, state[STATE.goal]) * size, state[STATE.enough]);
  const floor = p.roundoff * (p.floorFactor * size + rhsNorm);
  const blownUp = Math.max(BLOW_UP * Math.max(state[STATE.startResidual], rhsNorm), NEAR_FLOOR * floor);
  if (state[STATE.residual] > blownUp) return HALT.diverged;
  if (p.kind === KIND.recurrence) return recurrenceEnd(state, goal, p);
  return p.kind === KIND.correction ? correctionEnd(state, goal, p) : stagnationEnd(state, floor, p);
}

function monitor({ partials, state, peaks }: Buffers<'partials' | 'state' | 'peaks'>, p: MonitorParams): void {
  const scale = p.mode === MODE.check || p.mode === MODE.loadedNorm ? 1 : state[STATE.normScale];
  const summed = Number.isFinite(partials[0]) ? Math.sqrt(partials[0]) / scale : 3e38;
  const norm = p.mode === MODE.open && !state[STATE.hasGuess] ? state[STATE.rhsNorm] : summed;
  if (p.mode === MODE.rhsNorm || p.mode === MODE.loadedNorm) {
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
  if (p.mode === MODE.start || p.mode === MODE.open) {
    if (iteration === 0) state[STATE.startResidual] = norm;
    if (p.kind === KIND.recurrence && state[STATE.mayDropGuess] && norm > 2 * state[STATE.rhsNorm]) {
      state[STATE.hasGuess] = 0;
      state[STATE.normScale] = 1;
    }
    state[STATE.step] = 0;
    state[STATE.correction] = UNKNOWN;
    state[STATE.best] = 3e38;
    state[STATE.sinceBest] = 0;
  } else {
    if (p.kind === KIND.correction) state[STATE.correction] = errorAfter(step, state[STATE.step], p);
    state[STATE.step] = step;
    if (iteration === 0) state[STATE.firstStep] = step;
    state[STATE.history + (iteration % HISTORY)] = norm;
    state[STATE.iteration]++;
    if (state[STATE.settles]) limit = naturalEnd(state, p);
  }
  const overflowed = !(norm <= HUGE && state[STATE.size] <= HUGE);
  state[STATE.halted] = overflowed ? HALT.diverged : norm <= state[STATE.tolerance] ? HALT.metTolerance : limit;
}

export const monitorKernel = defineKernel({ shader, cpu: () => monitor });
