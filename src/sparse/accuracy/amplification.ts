// How strongly a matrix amplifies errors, in the terms of the driver's error estimate.
import { UNIT_ROUNDOFF, type Precision } from '../../base/precision.js';
import type { Conditioning } from '../../stopping/estimate.js';

/** Each is a bound or an estimate on the large side, and Infinity if there is none. */
export interface Amplification {
  /** Skeel's condition number ‖|A⁻¹|·|A|‖∞, which no scaling of the rows changes. */
  condition: number;
  /** max|A⁻¹·r| / ‖r‖₂ */
  reach: number;
}

export const UNBOUNDED: Amplification = { condition: Infinity, reach: Infinity };

/** With no tolerance, a solve whose error may be larger than this has not converged. */
export const ERROR_LIMIT = 1e-2;
/** Rounding A and b costs two roundings times the condition number. The rest is left to the iteration. */
const ROUNDINGS = 8;

export const tightest = (a: Amplification, b: Amplification): Amplification => ({
  condition: Math.min(a.condition, b.condition),
  reach: Math.min(a.reach, b.reach),
});

/** Whether a solve in this precision is sure to come within the limit. */
export const suffices = (precision: Precision, { condition }: Amplification) =>
  ROUNDINGS * UNIT_ROUNDOFF[precision] * condition <= ERROR_LIMIT;

export const conditioningOf = ({ condition, reach }: Amplification, limit: number): Conditioning => ({
  reach,
  worstReach: reach,
  even: false,
  fluxResponse: 0,
  condition: Math.max(1, condition),
  limit,
});
