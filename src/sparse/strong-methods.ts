// The two methods whose steps measure the error: refinement over a factor, and CG with multigrid. A probe decides
// whether that can be trusted.
import { UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { prepareInverse } from '../direct/inverse.js';
import { createCg } from '../methods/cg/cg.js';
import type { Method } from '../methods/method.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import { inPrecisionOf } from '../methods/preconditioners.js';
import { probe } from '../methods/probe.js';
import { createRefinement, DIRECT_CONTRACTION } from '../methods/refinement.js';
import { createMatrixAmg, type MatrixHierarchy } from './amg-preconditioner.js';
import { withSteadyInput } from './balance.js';
import type { Factored } from './factoring.js';
import type { Plan } from './plan.js';

const TRUSTED_CONTRACTION = 0.7;
/** The condition number may overrate a badly scaled matrix by far, so no larger step is put down to rounding. */
const MOST_NOISE = 1e-3;

/** Undefined if it is too slow to be trusted. */
async function contractionOf(operator: Operator, inverse: Preconditioner): Promise<number | undefined> {
  const { contraction } = await probe(operator, inverse, (at) => at < operator.unknowns, TRUSTED_CONTRACTION);
  return contraction <= TRUSTED_CONTRACTION ? Math.max(contraction, DIRECT_CONTRACTION) : undefined;
}

export async function buildDirect(
  operator: Operator,
  { factor, amplification }: Factored,
  supervise: <T>(steps: Steps<T>) => Promise<T>,
): Promise<Method> {
  const inverse = await supervise(prepareInverse(operator.scope, operator.precision, factor));
  // Cholesky is stable, so where it fails to contract the estimate's term for rounding says so. LU need not be.
  const contraction = factor.kind === 'cholesky' ? DIRECT_CONTRACTION : await contractionOf(operator, inverse);
  // A step that the rounding of the residual explains is the last that can help.
  const noise = Math.min(MOST_NOISE, UNIT_ROUNDOFF[operator.precision] * amplification.condition);
  return createRefinement(operator, { ...inverse, contraction }, { goal: DIRECT_CONTRACTION * noise });
}

/** `precision` is the cycle's. */
export async function buildMultigridCg(
  operator: Operator,
  hierarchy: MatrixHierarchy,
  precision: Precision,
  { uneven }: Plan,
): Promise<Method> {
  const cycle = inPrecisionOf(operator, createMatrixAmg({ ...operator, precision }, hierarchy));
  const contraction = await contractionOf(operator, cycle);
  const probed = { ...cycle, contraction, strong: cycle.strong || contraction !== undefined };
  return createCg(operator, uneven ? withSteadyInput(operator, probed) : probed, { indefinite: true });
}
