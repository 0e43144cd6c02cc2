// The symmetric eigenproblem by one-sided Jacobi. B = A + σ·I is positive definite for σ > ‖A‖₂, so a J that makes the rows
// of J·B orthogonal holds A's eigenvectors, and those rows are multiples of them: J itself need not be kept.
import { dot, norm } from '../lines.js';
import { entryOf, zeros, type Stack } from '../stack.js';
import { sortPairs } from '../tridiagonal-qr.js';

/** Keeps B's condition number below 17. */
const MARGIN = 1.125;

/** B, for A less the mean of its diagonal: the error of the vectors grows with the shift. */
export function shiftToDefinite(a: Stack): Stack {
  const size = a.rows;
  const shifted = { ...a, values: a.values.slice() };
  for (let entry = 0; entry < a.batch; entry++) {
    const b = entryOf(shifted, entry);
    let [mean, gershgorin] = [0, 0];
    for (let i = 0; i < size; i++) mean += b[i * size + i] / size;
    for (let i = 0; i < size; i++) {
      b[i * size + i] -= mean;
      let sum = 0;
      for (let j = 0; j < size; j++) sum += Math.abs(b[i * size + j]);
      gershgorin = Math.max(gershgorin, sum);
    }
    const shift = MARGIN * Math.min(gershgorin, norm(b, 0, b.length)) || 1;
    for (let at = 0; at < b.length; at++) b[at] = b[at] / shift + (at % (size + 1) === 0 ? 1 : 0);
  }
  return shifted;
}

/** The pairs, from the orthogonal rows X and from X·A. Rayleigh's quotient is free of the shift's rounding. */
export function pairsFromRows(rows: Stack, images: Stack): { values: Stack; vectors: Stack } {
  const { rows: size, batch } = rows;
  const [values, vectors] = [zeros(1, size, batch), zeros(size, size, batch)];
  for (let entry = 0; entry < batch; entry++) {
    const [x, y] = [entryOf(rows, entry), entryOf(images, entry)];
    const squares = new Float64Array(size).map((_, i) => dot(x, i * size, x, i * size, size));
    const quotients = squares.map((square, i) => dot(x, i * size, y, i * size, size) / square);
    const sorted = sortPairs(
      quotients,
      x.map((value, at) => value / Math.sqrt(squares[Math.floor(at / size)])),
    );
    entryOf(values, entry).set(sorted.values);
    entryOf(vectors, entry).set(sorted.vectors);
  }
  return { values, vectors };
}
