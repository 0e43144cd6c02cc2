// The one singularity that a matrix shows on its face: a connected part whose rows all sum to 0, as a Laplacian's do
// between insulated walls. Any constant may be added to a solution there, so errors are measured up to that.
import { findEntry, positionOf, type SquareMatrix } from '../../matrix/square-matrix.js';

export interface Floating {
  /** For each row of a floating part, that part's first row; and −1 for the others. */
  anchors: Int32Array;
  /** The matrix with each part tied to 0 at its anchor. Its solution is the one that vanishes there. */
  grounded: SquareMatrix;
}

/** `roundoff` is that of the caller's entries. */
export function findFloating(matrix: SquareMatrix, roundoff: number): Floating | undefined {
  const { diagonal, offsets, columns, values } = matrix;
  function isBalanced(row: number): boolean {
    let sum = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (values[at] * diagonal[row] >= 0) return false;
      sum += values[at];
    }
    return Math.abs(sum + diagonal[row]) <= (offsets[row + 1] - offsets[row] + 1) * roundoff * Math.abs(sum);
  }

  const anchors = new Int32Array(diagonal.length).fill(-1);
  const seen = new Uint8Array(diagonal.length);
  const tied = diagonal.slice();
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
    if (!part.every(isBalanced)) continue;
    for (const row of part) anchors[row] = first;
    tied[first] = 2 * diagonal[first] || 1;
  }
  // The search finds whole parts only if every link goes both ways.
  if (anchors.every((anchor) => anchor < 0)) return undefined;
  if (findEntry(matrix, (_, row, column) => positionOf(matrix, column, row) < 0)) return undefined;
  return { anchors, grounded: { ...matrix, diagonal: tied } };
}

/** x less a constant in each floating part, so that it vanishes at the anchors. */
export const anchored = ({ anchors }: Floating, x: ArrayLike<number>) =>
  new Float64Array(x).map((value, row) => (anchors[row] < 0 ? value : value - x[anchors[row]]));
