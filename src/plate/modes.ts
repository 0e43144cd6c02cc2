// With L the five-point Laplacian, a simply supported plate's matrix is L², which sine modes make diagonal. Clamping
// an edge flips the sign of its ghost points, which adds 2·conductance² to the diagonal on the line of points beside it.
// Among the modes of one axis that is a term w·wᵀ of rank one. If both edges are clamped, their sum and difference
// give one such term among the odd modes and one among the even.
import type { PlateAxis } from './description.js';

/** By mode number k, for sin(π·k·i / (points − 1)). Modes 1 to `count` are real; the rest are padding of weight 0. */
export interface Modes {
  count: number;
  /** Pairs of an even and an odd mode. */
  pairs: number;
  /** Of this axis's part of L. */
  eigenvalues: Float64Array;
  weights: Float64Array;
  /** Whether even and odd modes share one term, as they do where one edge only is clamped. */
  merged: boolean;
  clamped: boolean;
}

export function modesOf({ points, conductance, clamped: [lower, upper] }: PlateAxis): Modes {
  const intervals = points - 1;
  const pairs = Math.ceil(intervals / 2);
  const edges = Number(lower) + Number(upper);
  const eigenvalues = new Float64Array(2 * pairs).fill(1);
  const weights = new Float64Array(2 * pairs);
  for (let k = 1; k < intervals; k++) {
    const sign = lower ? 1 : (-1) ** k;
    const besideEdge = Math.sqrt(2 / intervals) * Math.sin((Math.PI * Math.min(k, intervals - k)) / intervals);
    eigenvalues[k] = 4 * conductance * Math.sin((Math.PI * k) / (2 * intervals)) ** 2;
    weights[k] = sign * Math.sqrt(2 * edges) * conductance * besideEdge;
  }
  return { count: intervals - 1, pairs, eigenvalues, weights, merged: edges === 1, clamped: edges > 0 };
}
