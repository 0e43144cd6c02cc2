// The real Schur form on the host: Householder's reduction to Hessenberg form, then Francis's double-shift QR steps
// (Golub and Van Loan, §7.4 and §7.5).
import { unsupported } from '../base/errors.js';
import { largestMagnitude, UNIT_ROUNDOFF } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { multiplyOut, reflectLines, takeReflector, type Reflector } from './householder.js';
import { addMultiple, rotate, transpose, unitScale } from './lines.js';

/** A = Z·T·Zᵀ, each row by row. T is upper triangular, but for a block [a b; c a] with b·c < 0 for each complex pair. */
export interface Schur {
  t: Float64Array;
  z: Float64Array;
  values: Float64Array;
  /** Of a pair, the one with the positive part comes first. */
  imaginary: Float64Array;
}

/** For each eigenvalue; about two are usual. */
const MOST_STEPS = 300;
/** After this many steps without a split, an odd shift breaks the cycle. */
const PATIENCE = 10;
const NEGLIGIBLE = 2 ** -900;

export function* reduceToSchur(matrix: Float64Array, size: number): Steps<Schur, number> {
  const scale = unitScale(largestMagnitude(matrix));
  const h = matrix.map((entry) => entry * scale);
  const lines = yield* reduceToHessenberg(h, size);
  for (let last = size - 1, steps = 0; last > 0;) {
    let first = last;
    while (first > 0 && !splitsBefore(h, size, first, steps > 3 * PATIENCE)) first--;
    if (first > 0) h[first * size + first - 1] = 0;
    if (first >= last - 1) {
      if (first < last) standardise(h, lines, size, first);
      [last, steps] = [first - 1, 0];
    } else if (++steps > MOST_STEPS) throw unsupported('The QR iteration did not converge on this matrix.');
    else francisStep(h, lines, size, first, last, steps % PATIENCE === 0);
    if (size > 64) yield 0.9 * (1 - Math.max(0, last) / size);
  }
  const t = h.map((entry) => entry / scale);
  const values = Float64Array.from({ length: size }, (_, i) => t[i * size + i]);
  const imaginary = new Float64Array(size);
  for (let i = 1, at = size; i < size; i++, at += size + 1) {
    if (t[at] === 0) continue;
    imaginary[i - 1] = Math.sqrt(Math.abs(t[at])) * Math.sqrt(Math.abs(t[at - size + 1]));
    imaginary[i] = -imaginary[i - 1];
  }
  return { t, z: transpose(lines, size, size), values, imaginary };
}

/** Returns the columns of the transformation, as lines. */
function* reduceToHessenberg(h: Float64Array, size: number): Steps<Float64Array> {
  const reflectors: Reflector[] = [];
  for (let k = 1; k < size - 1; k++) {
    const length = size - k;
    const reflector = takeReflector(h, k * size + k - 1, length, size);
    const sums = new Float64Array(length);
    reflector.v.forEach((entry, i) => addMultiple(sums, 0, reflector.tau * entry, h, (k + i) * size + k, length));
    reflector.v.forEach((entry, i) => addMultiple(h, (k + i) * size + k, -entry, sums, 0, length));
    reflectLines(reflector, h, k, size, size);
    reflectors.push(reflector);
    if (size > 64) yield;
  }
  return yield* multiplyOut(reflectors, size, size);
}

/** Whether the entry left of row i's diagonal is negligible beside its neighbours, or, once `stalled`, beside the matrix. */
function splitsBefore(h: Float64Array, size: number, i: number, stalled: boolean): boolean {
  const at = i * size + i;
  const neighbours =
    Math.abs(h[at]) + Math.abs(h[at - size - 1]) ||
    (i > 1 ? Math.abs(h[at - size - 2]) : 0) + (i + 1 < size ? Math.abs(h[at + size]) : 0);
  return Math.abs(h[at - 1]) <= 2 * UNIT_ROUNDOFF.f64 * Math.max(neighbours, stalled ? 1 : 0) + NEGLIGIBLE;
}

/** The direction of the first column of (H − σ₁)(H − σ₂), where the σ are the eigenvalues of the last 2 × 2 block. */
function shiftedColumn(h: Float64Array, size: number, first: number, last: number, odd: boolean): Float64Array {
  const [top, end] = [first * size + first, last * size + last];
  let block = [h[end - size - 1], h[end - size], h[end - 1], h[end]];
  if (odd) {
    const reach = Math.abs(h[end - 1]) + Math.abs(h[end - size - 2]);
    block = [h[end] + 0.75 * reach, -0.4375 * reach, reach, h[end] + 0.75 * reach];
  }
  const entries = [...block, h[top], h[top + 1], h[top + size], h[top + size + 1], h[top + 2 * size + 1]];
  const scale = unitScale(largestMagnitude(entries));
  const [a, b, c, d, h00, h01, h10, h11, h21] = entries.map((entry) => entry * scale);
  return Float64Array.of((h00 - a) * (h00 - d) - b * c + h01 * h10, h10 * (h00 - a + (h11 - d)), h10 * h21);
}

function francisStep(h: Float64Array, lines: Float64Array, size: number, first: number, last: number, odd: boolean) {
  for (let k = first; k < last; k++) {
    const reflector =
      k === first
        ? takeReflector(shiftedColumn(h, size, first, last, odd), 0, 3)
        : takeReflector(h, k * size + k - 1, Math.min(3, last - k + 1), size);
    reflectAcross(reflector, h, k * size + k, size, size - k, 1);
    reflectAcross(reflector, h, k, 1, Math.min(k + 3, last) + 1, size);
    reflectAcross(reflector, lines, k * size, size, size, 1);
  }
}

/** Applies a reflector of two or three entries to `count` vectors, `step` apart, whose own entries are `apart` apart. */
function reflectAcross({ v, tau }: Reflector, x: Float64Array, at: number, apart: number, count: number, step: number) {
  const v1 = v[1];
  // Without a third entry, the second stands in for it with a weight of 0.
  const v2 = v.length > 2 ? v[2] : 0;
  const far = (v.length - 1) * apart;
  for (let i = 0; i < count; i++, at = (at + step) | 0) {
    const x0 = x[at];
    const x1 = x[(at + apart) | 0];
    const x2 = x[(at + far) | 0];
    const share = tau * (x0 + v1 * x1 + v2 * x2);
    x[(at + far) | 0] = x2 - share * v2;
    x[(at + apart) | 0] = x1 - share * v1;
    x[at] = x0 - share;
  }
}

/** Rotates the 2 × 2 block at row k until it is triangular, or has equal diagonal entries if its eigenvalues are complex. */
function standardise(h: Float64Array, lines: Float64Array, size: number, k: number): void {
  const at = k * size + k;
  /** The similarity whose first column points along (x, y). */
  const turnTo = (x: number, y: number) => {
    const length = Math.hypot(x, y);
    if (length === 0) return;
    const [c, s] = [x / length, -y / length];
    rotate(h, at, at + size, size - k, c, s);
    for (let i = 0; i < k + 2; i++) rotate(h, i * size + k, i * size + k + 1, 1, c, s);
    rotate(lines, k * size, (k + 1) * size, size, c, s);
  };
  const measure = () => {
    const entries = [(h[at] - h[at + size + 1]) / 2, h[at + 1], h[at + size]];
    const scale = unitScale(largestMagnitude(entries));
    const [half, above, below] = entries.map((entry) => entry * scale);
    return { half, below, mean: (above + below) / 2, discriminant: half * half + above * below };
  };
  const { half, mean, discriminant } = measure();
  if (discriminant < 0) {
    turnTo(mean + (mean < 0 ? -1 : 1) * Math.hypot(half, mean), -half);
    h[at] = h[at + size + 1] = (h[at] + h[at + size + 1]) / 2;
  }
  // Rounding may have made the pair real.
  const now = measure();
  if (now.discriminant < 0) return;
  turnTo(now.half + (now.half < 0 ? -1 : 1) * Math.sqrt(now.discriminant), now.below);
  h[at + size] = 0;
}
