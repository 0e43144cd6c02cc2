// The host's view of shaders/stopping/state.wgsl.
import text from '../../shaders/stopping/state.wgsl?text';
import { offsetsOf } from '../backend/gpu/reflect.js';
import type { Data } from '../backend/kernel.js';

type StateField =
  | 'halted'
  | 'normScale'
  | 'exponent'
  | 'reloads'
  | 'hasGuess'
  | 'mayDropGuess'
  | 'shiftHigh'
  | 'shiftLow'
  | 'rhsNorm'
  | 'rtol'
  | 'tolerance'
  | 'settles'
  | 'goal'
  | 'enough'
  | 'iteration'
  | 'residual'
  | 'startResidual'
  | 'size'
  | 'step'
  | 'firstStep'
  | 'best'
  | 'sizeAtBest'
  | 'sinceBest'
  | 'sourcePeak'
  | 'bias'
  | 'correction'
  | 'sensitivity'
  | 'ending'
  | 'history';

/** Where each field lies in the state vector. */
export const STATE = offsetsOf<StateField>(text);

/** The residuals that the state remembers, and so the most iterations between two looks at it. */
export const HISTORY = 256;

/** Why a lane halted. */
export const HALT = {
  running: 0,
  metTolerance: 1,
  settled: 2,
  stalled: 3,
  diverged: 4,
  breakdown: 5,
  zeroRhs: 6,
  notFinite: 7,
  /** LSQR's `check` has found that x minimises the true residual, which need not be small. */
  leastSquares: 8,
} as const;

/** A magnitude that has not been measured, or that overflowed. */
export const UNKNOWN = Math.fround(3e38);

export type State = Record<StateField, number>;

export const decodeState = (data: Data) =>
  Object.fromEntries(Object.entries(STATE).map(([name, at]) => [name, data[at]])) as State;

/** The twin of shaders/stopping/started.wgsl. */
export const hasStarted = (halted: number) => halted !== HALT.zeroRhs && halted !== HALT.notFinite;
