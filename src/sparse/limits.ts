// How long a sparse solve may run, and which answers it may call converged.
import type { Method } from '../methods/method.js';
import { isRelaxation } from '../methods/relaxation.js';
import { DIGITS, type Precision } from '../precision.js';
import type { SparseSettings } from './options.js';
import type { Plan } from './plan.js';
import type { Snapshot } from './snapshot.js';
import { radiusRatio, type Rows } from './square-matrix.js';

/** A singular matrix lets x grow until rounding explains any residual. Above this ‖r‖ / ‖b‖, x is not trusted. */
const TRUSTED_RESIDUAL: Record<Precision, number> = { f32: 1e-2, df64: 1e-6, f64: 1e-6 };
/** Entries in a row for which a method's own `passes` hold. */
const STENCIL = 2.5;
const LONGEST_REACH = 1200;

export function withLimits(method: Method, { matrix, spread }: Snapshot, plan: Plan, settings: SparseSettings): Method {
  const { precision } = settings;
  const size = matrix.diagonal.length;
  const seesAllRows = !plan.uneven || plan.balance || (plan.method === 'cg' && plan.preconditioner !== 'none');
  // Otherwise the whole residual might lie in the smallest rows.
  const trusted = TRUSTED_RESIDUAL[precision] / (seesAllRows ? 1 : 2 ** spread);
  const limited: Method = {
    ...method,
    passes: method.passes * Math.max(1, matrix.values.length / size / STENCIL),
    accepts: (relativeResidual) => relativeResidual <= trusted,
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

/** The most steps of a breadth-first search through any connected part of the graph. */
function eccentricity({ offsets, columns }: Rows): number {
  const distances = new Uint32Array(offsets.length - 1);
  let farthest = 0;
  distances.forEach((seen, root) => {
    if (seen) return;
    distances[root] = 1;
    const queue = [root];
    for (const row of queue) {
      farthest = Math.max(farthest, distances[row]);
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        if (distances[columns[at]]) continue;
        distances[columns[at]] = distances[row] + 1;
        queue.push(columns[at]);
      }
    }
  });
  return farthest;
}
