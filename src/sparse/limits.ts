// How long a sparse solve may run, and which answers it may call converged.
import type { Method } from '../methods/method.js';
import { isRelaxation } from '../methods/relaxation.js';
import { DIGITS, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { eccentricity, isChainedDominant } from '../matrix/graph.js';
import type { SparseSettings } from './options.js';
import type { Plan } from './plan.js';
import type { Snapshot } from './snapshot.js';
import { radiusRatio } from '../matrix/square-matrix.js';

/** A singular matrix lets x grow until rounding explains any residual. Above this ‖r‖ / ‖b‖, x is not trusted. */
const TRUSTED_RESIDUAL: Record<Precision, number> = { f32: 2.5e-4, df64: 1e-6, f64: 1e-6 };
/** GMRES's error grows with the condition number, so it has a bound even where the matrix is nonsingular. */
const TRUSTED_GMRES_RESIDUAL = 1e-2;
/** Entries in a row for which a method's own `passes` hold. */
const STENCIL = 2.5;
const LONGEST_REACH = 1200;

export function withLimits(method: Method, snapshot: Snapshot, plan: Plan, settings: SparseSettings): Method {
  const { precision } = settings;
  const { matrix } = snapshot;
  const size = matrix.diagonal.length;
  const trusted = trustedResidual(snapshot, plan, precision);
  const limited: Method = {
    accepts: (relativeResidual) => relativeResidual <= trusted,
    ...method,
    passes: method.passes * Math.max(1, matrix.values.length / size / STENCIL),
  };
  if (!isRelaxation(plan.method)) limited.maxIterations = Math.min(method.maxIterations, 2000 + 10 * size);
  if (settings.method === 'auto') {
    // An iteration carries information along one edge of the matrix's graph, and a dominant diagonal damps it.
    const decay = Math.max(0, 1 - radiusRatio(matrix));
    const reach = Math.min(eccentricity(matrix), 4 / decay, LONGEST_REACH);
    limited.encodeIterations = Math.ceil(DIGITS[precision] * (Math.min(size, 40) + reach / 2));
  }
  return limited;
}

/** The largest ‖r‖ / ‖b‖ with which a solve that has no tolerance may end as converged. */
function trustedResidual({ matrix, spread, rounding }: Snapshot, plan: Plan, precision: Precision): number {
  const scalesRows = plan.balance || plan.method === 'direct';
  const weighsRows = (plan.method === 'cg' || plan.method === 'minres') && plan.preconditioner !== 'none';
  const seesAllRows = !plan.uneven || scalesRows || weighsRows;
  // Otherwise the smallest rows may keep a residual that the rounding errors of the largest hide.
  if (!seesAllRows && UNIT_ROUNDOFF[precision] * 2 ** spread > TRUSTED_RESIDUAL[precision]) return 0;
  if (!isChainedDominant(matrix, rounding)) return TRUSTED_RESIDUAL[precision];
  return plan.method === 'gmres' ? TRUSTED_GMRES_RESIDUAL : Infinity;
}
