import type { Precision } from '../base/precision.js';

/** How the monitor tells that the precision's limit is reached. */
export interface StopRule {
  /**
   * - `correction`: each step is M times the true residual (multigrid, direct solves).
   * - `stagnation`: steps say nothing, so the residual is followed until it stops falling (relaxation).
   * - `recurrence`: the residual is a recurrence's, and falls without end (Krylov methods).
   */
  kind: 'correction' | 'stagnation' | 'recurrence';
  /** Whether an iteration gains about a digit or more. */
  fast: boolean;
  /** The error is never assumed to shrink by a smaller factor than this in a step of x += M·r. */
  contraction?: number;
  /** Whether every mode of the error is known to shrink by `contraction`, so that a step measures the error. */
  trusted?: boolean;
  /** The relative error at which a solve has settled, where that is above the precision's own. */
  goal?: number;
  /** Whether a small residual is not enough, and the method's `check` decides. */
  leastSquares?: boolean;
  /** The precision to which a residual is rounded before M sees it. */
  applies?: Precision;
  /** ‖A‖·√unknowns: times ε·max|x|, it bounds the residual that rounding x leaves. */
  floorFactor: number;
  /** The caller's precision, where the solve works in a wider one. */
  delivered?: Precision;
}

/** `norm` bounds the operator's largest absolute row sum. */
export const stopRule = (
  { norm, unknowns, delivered }: { norm: number; unknowns: number; delivered?: Precision },
  rule: Omit<StopRule, 'floorFactor' | 'delivered'>,
): StopRule => ({ ...rule, floorFactor: norm * Math.sqrt(unknowns), delivered });
