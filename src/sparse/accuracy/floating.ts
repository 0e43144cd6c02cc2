// The one singularity that a matrix shows on its face: a connected part whose rows all sum to 0, as a Laplacian's do
// between insulated walls. Any constant may be added to a solution there, so errors are measured up to that.
import { lazy } from '../../base/lazy.js';
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import { findAsymmetry, findEntry, positionOf, type SquareMatrix } from '../../matrix/square-matrix.js';
import { exactResidual } from './exact-residual.js';
import { leaks } from './leak.js';

export interface Floating {
  /** For each row of a floating part, that part's first row; and −1 for the others. */
  anchors: Int32Array;
  /** The matrix with each part tied to 0 at its anchor. Its solution is the one that vanishes there. */
  grounded: SquareMatrix;
  symmetric: boolean;
}

/** `roundoff` is that of the caller's entries. */
export function findFloating(matrix: SquareMatrix, roundoff: number): Floating | undefined {
  const { diagonal, offsets, columns, values } = matrix;
  const noise = roundoff + 2 * UNIT_ROUNDOFF.f64;
  function sumsToZero(row: number): boolean {
    let [sum, magnitude] = [0, 0];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      sum += values[at];
      magnitude += Math.abs(values[at]);
    }
    return Math.abs(sum + diagonal[row]) <= (offsets[row + 1] - offsets[row] + 1) * noise * magnitude;
  }

  const constant = (value: number) => new Float64Array(diagonal.length).fill(value);
  const exactSums = lazy(() => exactResidual(matrix, constant(0), constant(-1)));
  const anchors = new Int32Array(diagonal.length).fill(-1);
  const seen = new Uint8Array(diagonal.length);
  const tied = diagonal.slice();
  const sign = Math.sign(diagonal.find((entry) => entry !== 0) ?? 1);
  for (let first = 0; first < seen.length; first++) {
    if (seen[first]) continue;
    seen[first] = 1;
    const part = [first];
    for (const row of part) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        if (!seen[columns[at]]) part.push(columns[at]);
        seen[columns[at]] = 1;
      }
    }
    if (!part.every(sumsToZero) || leaks(matrix, exactSums(), part, roundoff)) continue;
    for (const row of part) anchors[row] = first;
    tied[first] = 2 * diagonal[first] || sign;
  }
  // The search finds whole parts only if every link goes both ways.
  if (anchors.every((anchor) => anchor < 0)) return undefined;
  if (findEntry(matrix, (_, row, column) => positionOf(matrix, column, row) < 0)) return undefined;
  return { anchors, grounded: { ...matrix, diagonal: tied }, symmetric: !findAsymmetry(matrix, 8 * roundoff) };
}

/** x less a constant in each floating part, so that it vanishes at the anchors. */
export const anchored = ({ anchors }: Floating, x: ArrayLike<number>) =>
  new Float64Array(x).map((value, row) => (anchors[row] < 0 ? value : value - x[anchors[row]]));

/** Each part's sum, at its anchor. */
export function sumByPart({ anchors }: Floating, values: Float64Array): Float64Array {
  const sums = new Float64Array(anchors.length);
  anchors.forEach((anchor, row) => anchor >= 0 && (sums[anchor] += values[row]));
  return sums;
}

/** Whether a symmetric system has a solution: b must sum to 0 in each part, to the rounding of f32. */
export function isBalanced(floating: Floating, b: Float64Array): boolean {
  const magnitudes = sumByPart(floating, b.map(Math.abs));
  return sumByPart(floating, b).every((sum, anchor) => Math.abs(sum) <= 1e-6 * magnitudes[anchor]);
}
