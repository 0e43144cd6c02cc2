// The error of a finished solve: what the iteration has left, and what rounding has added. docs/stopping.md has the
// reasons, and shaders/stopping/assess.wgsl the same formulas. Magnitudes are in the lane's scale.
import { timesPowerOfTwo } from '../base/precision.js';
import { HALT, UNKNOWN, type State } from './state.js';

/** What is known of A⁻¹. */
export interface Conditioning {
  /** About the largest 2-norm of a row: the response to a random right-hand side of size 1. */
  reach: number;
  /** A bound on the largest row sum; Infinity unless that and `reach` can be relied on. */
  worstReach: number;
  /** The largest entry, where that is known: the response to a point source. */
  resistance?: number;
  /** Whether no part of the problem is much more sensitive than the rest, so that independent roundings cancel. */
  even: boolean;
  /** A bound on max A⁻¹|q|, for the boundary fluxes q. */
  fluxResponse: number;
  /** ‖|A⁻¹|·|A|‖∞ or Infinity, for a matrix whose own rounding matters. It then stands for all the rounding of the data. */
  condition?: number;
  /** In place of the precision's ERROR_LIMIT. */
  limit?: number;
  /** For a direct solve that is not refined. Its own rounding then stays, as large as `resistance` says. */
  unrefined?: boolean;
}

/** Each pair stands for value·2^exponent in the caller's units, so that it fits f32. */
export interface EstimateParams {
  trusted: boolean;
  even: boolean;
  reach: number;
  worstReach: number;
  resistance: number;
  /** 0 where the Conditioning has none. */
  condition: number;
  held: number;
  heldExponent: number;
  flux: number;
  fluxExponent: number;
  /** The unit roundoff of the solve, and of the result. */
  roundoff: number;
  delivered: number;
  contraction: number;
  /** The relative error beyond which a solve has not converged. */
  limit: number;
  unrefined: boolean;
}

/** Each term is a measurement or a typical size, not a bound, so it counts twice. */
const SAFETY = 2;
/** The roundings of max|u| that the operator's own entries, the held values and the sum x += e cost. */
const ROUNDINGS = 8;
/** Those that transforms there and back add, where nothing refines their result. */
const DIRECT_ROUNDINGS = 16;
/** Below this a norm's squares underflow in f32, and CG takes r·M·r for 0. */
const UNDERFLOW = 1e-17;
/** CG's steps shrink unevenly, so none is assumed to leave less than this share of itself. */
const RECURRENCE_RATE = 0.5;

const scaled = (state: State, value: number, exponent: number) => timesPowerOfTwo(value, exponent - state.exponent);

/** max|u|, with the held values. */
export const sizeOf = (state: State, p: EstimateParams) => Math.max(state.size, scaled(state, p.held, p.heldExponent));

/**
 * The error that a trusted method's steps show, or UNKNOWN. A recurrence's steps show it only where it cannot have
 * drifted from the true residual: on an even problem, from zero.
 */
export function correctionOf(state: State, p: EstimateParams): number {
  const steady = p.even && !state.hasGuess && state.step > 0;
  return state.correction >= UNKNOWN && steady
    ? state.step * Math.max(RECURRENCE_RATE, p.contraction)
    : state.correction;
}

/** The error of x against the system as the device holds it. */
function iterationError(state: State, p: EstimateParams): number {
  const byResidual = p.worstReach < UNKNOWN ? p.reach * (state.residual + UNDERFLOW) : UNKNOWN;
  const byStep = correctionOf(state, p) || UNDERFLOW * Math.sqrt(p.reach);
  return p.trusted ? Math.min(byResidual, SAFETY * byStep) : byResidual;
}

/** How far relative changes of 1 in the sources move the solution. */
function sensitivityOf(state: State, p: EstimateParams): number {
  if (p.worstReach >= UNKNOWN) return state.sensitivity;
  const atWorst = p.worstReach * state.sourcePeak;
  const ifSparse = p.resistance * state.rhsNorm + p.reach * Math.abs(state.shiftHigh);
  const atRandom = p.even ? Math.min(p.reach * state.sourcePeak, ifSparse) + p.worstReach * state.bias : UNKNOWN;
  return Math.min(state.sensitivity, Math.min(atWorst, atRandom) + scaled(state, p.flux, p.fluxExponent));
}

function roundingError(state: State, p: EstimateParams): number {
  if (p.condition) return p.condition < UNKNOWN ? SAFETY * p.roundoff * p.condition * state.size : UNKNOWN;
  return state.sensitivity >= UNKNOWN && p.worstReach >= UNKNOWN
    ? UNKNOWN
    : SAFETY * p.roundoff * sensitivityOf(state, p);
}

/** Whether the rounding's share is a bound so loose that it spoils the estimate. */
export const needsSensitivity = (state: State, p: EstimateParams) =>
  !p.condition &&
  state.sensitivity >= UNKNOWN &&
  roundingError(state, p) > Math.max((p.limit / 2) * sizeOf(state, p), iterationError(state, p));

/** max|u − u*|, or Infinity. */
export function absoluteError(state: State, p: EstimateParams): number {
  // A constant that was taken from f may have hidden differences below its rounding.
  if (state.halted === HALT.zeroRhs) return state.shiftHigh === 0 ? 0 : Infinity;
  if (state.halted === HALT.diverged || state.halted === HALT.notFinite) return Infinity;
  // Rounding x leaves a residual of ε·|x|, and the rounding of that comes back through A⁻¹.
  const returned = p.worstReach < UNKNOWN && !p.condition ? p.roundoff * p.reach : 0;
  const ownRounding = p.delivered + p.roundoff * (ROUNDINGS + (p.unrefined ? DIRECT_ROUNDINGS : returned));
  const error = iterationError(state, p) + roundingError(state, p) + ownRounding * sizeOf(state, p);
  return error < UNKNOWN ? error : Infinity;
}

/** An error beside max|u*|, which is at least size − error. */
export const relativeError = (error: number, size: number) =>
  error && (error < size ? error / (size - error) : Infinity);
