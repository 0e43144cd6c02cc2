// Norms of A⁻¹ from a few solves with a factor: Hager's method (1984), with Higham's safeguard (1988).
import { largestMagnitude } from '../../base/precision.js';
import type { Steps } from '../../base/steps.js';
import type { Factor } from '../../direct/factor.js';
import { rowSizes, type SquareMatrix } from '../../matrix/square-matrix.js';
import type { Amplification } from './amplification.js';

const MOST_CLIMBS = 3;

const sumOfMagnitudes = (values: Float64Array) => values.reduce((sum, value) => sum + Math.abs(value), 0);

/** max(|A⁻¹|·weights), which is the largest 1-norm of a column of diag(weights)·A⁻ᵀ. It is seldom low by more than 3. */
export function* estimateResponse(factor: Factor, weights: Float64Array): Steps<number> {
  const combineRows = (shares: Float64Array) => factor.solveTransposed(shares).map((value, i) => value * weights[i]);
  // Irregular shares of both signs, which no structure of the matrix cancels.
  const irregular = weights.map((_, i) => 0.25 + Math.sin(1 + i * i));
  let combined = combineRows(irregular);
  let best = sumOfMagnitudes(combined) / sumOfMagnitudes(irregular);
  for (let climb = 0, last = -1; climb < MOST_CLIMBS; climb++) {
    yield;
    const slopes = factor.solve(combined.map((value, i) => (value < 0 ? -weights[i] : weights[i])));
    const steepest = largestMagnitude(slopes);
    const row = slopes.findIndex((slope) => !(Math.abs(slope) < steepest));
    if (row === last) break;
    last = row;
    yield;
    combined = combineRows(weights.map((_, i) => Number(i === row)));
    best = Math.max(best, sumOfMagnitudes(combined));
    if (best <= 1.1 * steepest) break;
  }
  return Number.isNaN(best) ? Infinity : best;
}

export function* estimateAmplification(matrix: SquareMatrix, factor: Factor): Steps<Amplification> {
  const sizes = rowSizes(matrix);
  const condition = yield* estimateResponse(factor, sizes);
  return { condition, reach: condition / sizes.reduce((least, size) => Math.min(least, size)) };
}
