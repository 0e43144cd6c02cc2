/** How the monitor tells that the precision's limit is reached. */
export interface StopRule {
  /**
   * - `correction`: the size of a step measures the error (multigrid, direct solves).
   * - `stagnation`: it does not, so the residual is followed until it stops falling (relaxation).
   * - `recurrence`: the residual is a recurrence's, and falls without end (Krylov methods).
   */
  kind: 'correction' | 'stagnation' | 'recurrence';
  /** Whether an iteration gains about a digit or more. */
  fast: boolean;
  /** For `correction`: the error is never assumed to shrink by a smaller factor than this. */
  contraction?: number;
  /** ‖A‖·√unknowns: times ε·max|x|, it bounds the residual that rounding x leaves. */
  floorFactor: number;
}

/** `norm` bounds the operator's largest absolute row sum. */
export const stopRule = (
  { norm, unknowns }: { norm: number; unknowns: number },
  rule: Omit<StopRule, 'floorFactor'>,
): StopRule => ({ ...rule, floorFactor: norm * Math.sqrt(unknowns) });
