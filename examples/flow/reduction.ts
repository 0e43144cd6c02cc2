import { formatNumber } from '../common/format.js';

/** In 1/s. Less than this is rounding error, and a ratio of it means nothing. */
export const LEAST_DIVERGENCE = 1e-6;

/** A smaller factor would be printed as 1.0. */
const LEAST_FACTOR = 1.05;

/** What a solve did to the divergence. It can rise, because each solve starts from its last pressure. */
export function describeReduction(before: number, after: number): string {
  if (Math.max(before, after) < LEAST_DIVERGENCE) return 'none to remove';
  if (after === 0) return 'all removed';
  if (before >= LEAST_FACTOR * after) return `reduced ${formatNumber(before / after, 2)}-fold`;
  return after >= LEAST_FACTOR * before ? 'more than before' : 'about the same';
}
