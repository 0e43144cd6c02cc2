// How long a sparse solve may run, and how large an error it may call converged.
import { DIGITS, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { eccentricity } from '../matrix/graph.js';
import { radiusRatio, type SquareMatrix } from '../matrix/square-matrix.js';
import type { Method } from '../methods/method.js';
import { isRelaxation } from '../methods/relaxation.js';
import { ERROR_LIMIT, type Amplification } from './accuracy/amplification.js';
import type { SparseSettings } from './options.js';
import type { Plan } from './plan.js';

const LONGEST_REACH = 1200;
/** The roundings of its data that a stable method may seem to have made. */
const ROUNDINGS = 8;

/**
 * With no preconditioner, the rounding of the largest rows may hide the smallest, and the method then rests too soon.
 * It is held to what the condition number allows.
 */
export function errorLimitOf(plan: Plan, spread: number, { condition }: Amplification, working: Precision): number {
  const roundoff = UNIT_ROUNDOFF[working];
  const blind = plan.preconditioner === 'none' && plan.method !== 'direct' && roundoff * 2 ** spread > ERROR_LIMIT;
  return blind ? Math.min(ERROR_LIMIT, ROUNDINGS * roundoff * (1 + condition)) : ERROR_LIMIT;
}

export function withLimits(method: Method, matrix: SquareMatrix, plan: Plan, settings: SparseSettings): Method {
  const size = matrix.diagonal.length;
  const limited = { ...method };
  if (!isRelaxation(plan.method)) limited.maxIterations = Math.min(method.maxIterations, 2000 + 10 * size);
  if (settings.method === 'auto' && !method.rule.fast) {
    // An iteration carries information along one edge of the matrix's graph, and a dominant diagonal damps it.
    const decay = Math.max(0, 1 - radiusRatio(matrix));
    const reach = Math.min(eccentricity(matrix), 4 / decay, LONGEST_REACH);
    limited.encodeIterations = Math.ceil(DIGITS[settings.precision] * (Math.min(size, 40) + reach / 2));
  }
  return limited;
}
