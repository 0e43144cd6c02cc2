// The symmetric eigenproblem on the host: Householder's reduction to a tridiagonal matrix, then implicit QR steps with
// Wilkinson's shift (Golub and Van Loan, §8.3).
import { unsupported } from '../base/errors.js';
import { largestMagnitude, UNIT_ROUNDOFF } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { multiplyOut, takeReflector, type Reflector } from './householder.js';
import { addMultiple, countTo, dot, rotate, unitScale } from './lines.js';

export interface SymmetricEigen {
  /** Ascending. */
  values: Float64Array;
  /** Row by row, with a vector in each column. */
  vectors: Float64Array;
}

/** Two or three steps an eigenvalue are usual. */
const MOST_STEPS = 60;
/** Beside a largest entry near 1. Products of smaller ones would vanish, and stall the iteration. */
const NEGLIGIBLE = 2 ** -500;

/** Only the upper triangle of `matrix` counts. Progress is reported from 0 to `share`. */
export function* diagonalise(matrix: Float64Array, size: number, share = 1): Steps<SymmetricEigen, number> {
  const scale = unitScale(largestMagnitude(matrix));
  const a = matrix.map((entry) => entry * scale);
  const reflectors: Reflector[] = [];
  for (let k = 1; k < size - 1; k++) {
    reflectors.push(takeReflector(a, (k - 1) * size + k, size - k));
    reflectBothSides(reflectors[k - 1], a, k * size + k, size);
    if (size > 64) yield (share * k) / size / 3;
  }
  const lines = yield* multiplyOut(reflectors, size, size);
  const diagonal = Float64Array.from({ length: size }, (_, i) => a[i * size + i]);
  const beside = Float64Array.from({ length: size - 1 }, (_, i) => a[i * size + i + 1]);
  const splitsAfter = (i: number) =>
    Math.abs(beside[i]) <= UNIT_ROUNDOFF.f64 * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1])) + NEGLIGIBLE;
  for (let last = size - 1, steps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !splitsAfter(first - 1)) first--;
    if (first > 0) beside[first - 1] = 0;
    if (first === last) last--;
    else if (++steps > MOST_STEPS * size) throw unsupported('The QR iteration did not converge on this matrix.');
    else chaseBulge(diagonal, beside, lines, first, last);
    if (size > 64) yield share * (1 - (2 * last) / size / 3);
  }
  return sortPairs(
    diagonal.map((value) => value / scale),
    lines,
  );
}

/** Eigenvalues in any order, and a line for each. */
export function sortPairs(values: Float64Array, lines: ArrayLike<number>): SymmetricEigen {
  const size = values.length;
  const order = countTo(size).sort((i, j) => values[i] - values[j]);
  const vectors = new Float64Array(size * size);
  order.forEach((line, j) => {
    for (let i = 0; i < size; i++) vectors[i * size + j] = lines[line * size + i];
  });
  return { values: Float64Array.from(order, (i) => values[i]), vectors };
}

/** A ← H·A·H = A − v·wᵀ − w·vᵀ, where p = τ·A·v and w = p − (τ·pᵀv/2)·v. */
function reflectBothSides({ v, tau }: Reflector, a: Float64Array, corner: number, stride: number): void {
  if (tau === 0) return;
  const { length } = v;
  const w = new Float64Array(length);
  for (let i = 0, row = corner; i < length; i++, row += stride) {
    const own = tau * v[i];
    let sum = a[row + i] * v[i];
    for (let j = i + 1; j < length; j++) {
      const entry = a[(row + j) | 0];
      sum += entry * v[j];
      w[j] += entry * own;
    }
    w[i] += tau * sum;
  }
  addMultiple(w, 0, (-tau * dot(w, 0, v, 0, length)) / 2, v, 0, length);
  for (let i = 0, row = corner; i < length; i++, row += stride) {
    const [vi, wi] = [v[i], w[i]];
    for (let j = i; j < length; j++) a[(row + j) | 0] -= vi * w[j] + wi * v[j];
  }
}

/** One implicit step on the rows from `first` to `last`, whose rotations are also applied to `lines`. */
function chaseBulge(diagonal: Float64Array, beside: Float64Array, lines: Float64Array, first: number, last: number) {
  const size = diagonal.length;
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift = diagonal[last] - corner * (corner / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner)));
  let [head, bulge] = [diagonal[first] - shift, beside[first]];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(head, bulge);
    const c = length ? head / length : 1;
    const s = length ? -bulge / length : 0;
    if (k > first) beside[k - 1] = length;
    const mixed = s * (diagonal[k] - diagonal[k + 1]) + 2 * c * beside[k];
    diagonal[k] -= s * mixed;
    diagonal[k + 1] += s * mixed;
    head = beside[k] = c * mixed - beside[k];
    if (k + 1 < last) {
      bulge = -s * beside[k + 1];
      beside[k + 1] *= c;
    }
    rotate(lines, k * size, (k + 1) * size, size, c, s);
  }
}
