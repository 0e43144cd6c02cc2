// What a halted lane's state means. The reasons are in docs/stopping.md.
import { ACCURACY, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import type { EstimateParams } from './estimate.js';
import type { StopRule } from './rule.js';
import { HALT, type State } from './state.js';

export type Status = 'converged' | 'max-iterations' | 'precision-limit' | 'diverged' | 'breakdown';

export interface Goal {
  /** Absent for a solve to the precision's limit. */
  tolerance?: { rtol: number; atol: number };
  fixedCount: boolean;
  method: { rule: StopRule };
  precision: Precision;
}

/** Each restart must halve the residual, so few are ever made; this bounds those that only creep up on a tolerance. */
const MAX_RESTARTS = 8;
/** A true residual within this factor of the tolerance is worth restarts that gain little. */
const NEAR_MISS = 16;
/** The bound on a rounded solution's residual counts one rounding for each term, and there may be a few. */
const FLOOR_SLACK = 4;
/** A run that has gained less than this shows too little decay to measure its rate. */
const MEASURABLE_GAIN = 100;
/** The roundings of its data that a stable method may seem to have made. */
const ATTAINABLE = 16;

/** For a state whose residual is the true one. */
export function judgeTrueResidual(state: State, goal: Goal): Status {
  switch (state.halted) {
    case HALT.running:
      return 'max-iterations';
    case HALT.metTolerance:
    case HALT.zeroRhs:
      return 'converged';
    case HALT.settled:
    case HALT.stalled:
      return !goal.tolerance && isAccurate(state, goal) ? 'converged' : 'precision-limit';
    default:
      return state.halted === HALT.breakdown ? 'breakdown' : 'diverged';
  }
}

/** An iteration that takes τ steps to gain a factor of e comes to rest about τ roundings from the solution. */
function isAccurate(state: State, { method, precision }: Goal): boolean {
  const byStep = method.rule.kind === 'correction';
  const floor = UNIT_ROUNDOFF[precision] * state.size;
  const gain = byStep ? state.firstStep / Math.max(state.step, floor) : state.startResidual / state.residual;
  // From a good guess there is too little decay to measure τ.
  if (!(gain > MEASURABLE_GAIN)) return byStep;
  return (2 * UNIT_ROUNDOFF[precision] * (state.iteration - state.sinceBest)) / Math.log(gain) <= ACCURACY[precision];
}

/**
 * For a Krylov method that halted on its recurrence; state.residual is now the true one. It may also say to
 * `restart` from the true residual, or to `continue` to the precision's limit.
 */
export function judgeRecurrence(state: State, goal: Goal, restarts: number[]): Status | 'restart' | 'continue' {
  const { halted, residual, tolerance, rhsNorm } = state;
  if (residual <= tolerance || halted === HALT.leastSquares) return 'converged';
  if (halted === HALT.running) return 'max-iterations';
  if (halted === HALT.diverged) return 'diverged';
  if (halted === HALT.breakdown) return 'breakdown';
  if (goal.fixedCount) return 'restart';

  // Above the bound on what rounding x can leave, the recurrence has drifted from the true residual.
  const floor = UNIT_ROUNDOFF[goal.precision] * (goal.method.rule.floorFactor * state.size + rhsNorm);
  // A recurrence keeps the rounding errors of its start, which a guess worse than none makes large.
  const badStart = restarts.length === 0 && state.startResidual > 2 * rhsNorm;
  const nearMiss = residual <= NEAR_MISS * tolerance;
  const last = restarts.at(-1) ?? Infinity;
  const gaining = restarts.length < MAX_RESTARTS && residual < (nearMiss ? 0.95 : 0.5) * last;
  // Short of a tolerance that is out of reach, the solve takes the course that it would take with none.
  const outOfReach = halted === HALT.metTolerance && tolerance > 0 && !nearMiss && residual <= FLOOR_SLACK * floor;
  if (gaining && !outOfReach && (residual > floor || badStart || nearMiss)) return 'restart';
  if (halted === HALT.metTolerance && tolerance > 0) return 'continue';
  const accurate = residual <= FLOOR_SLACK * floor && !goal.method.rule.leastSquares;
  return !goal.tolerance && accurate ? 'converged' : 'precision-limit';
}

/** Whether a solve with no tolerance ended because its method had no more to give. */
export const hasRested = (status: Status) => status !== 'max-iterations' && status !== 'diverged';

/**
 * The error within which a solve that has rested is converged. A matrix's limit is generous, so a method that doubts
 * its own result must also have come as near as the condition number allows.
 */
export const errorLimit = (status: Status, { limit, condition, roundoff, delivered }: EstimateParams) =>
  status === 'converged' || !condition ? limit : Math.min(limit, ATTAINABLE * (delivered + roundoff * condition));

/** The status of a solve that has rested. */
export function judgeError(status: Status, errorEstimate: number, params: EstimateParams, { kind }: StopRule): Status {
  const accurate = errorEstimate <= errorLimit(status, params);
  // On a grid, relaxation is held to the precision's own limit as well, which `isAccurate` has judged.
  if (accurate && (kind !== 'stagnation' || params.condition)) return 'converged';
  return status === 'converged' && !accurate ? 'precision-limit' : status;
}
