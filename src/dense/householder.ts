// Householder QR on the host (Golub and Van Loan, §5.2), with LAPACK's signs.
import type { Steps } from '../base/steps.js';
import { addMultiple, countTo, dot, identity, norm, peakOf, placeOfPeak, swap, transpose } from './lines.js';

/** H = I − τ·v·vᵀ, with v₀ = 1. */
export interface Reflector {
  v: Float64Array;
  tau: number;
}

/** The H that clears all but the first entry of a run, which is replaced by its image. */
export function takeReflector(values: Float64Array, at: number, length: number, step = 1): Reflector {
  const v = new Float64Array(length);
  const head = values[at];
  const tail = norm(values, at + step, length - 1, step);
  // Too few digits are left in so short a tail to make H orthogonal.
  const needed = tail > 2 ** -1000;
  const image = needed ? (head < 0 ? 1 : -1) * Math.hypot(head, tail) : head;
  v[0] = 1;
  values[at] = image;
  for (let i = 1; i < length; i++) {
    if (needed) v[i] = values[at + i * step] / (head - image);
    values[at + i * step] = 0;
  }
  return { v, tau: needed ? (image - head) / image : 0 };
}

/** x ← H·x for `count` lines, `stride` apart. Four at a time share the loads of v. */
// prettier-ignore
export function reflectLines({ v, tau }: Reflector, x: Float64Array, at: number, count: number, stride: number): void {
  if (tau === 0) return;
  const { length } = v;
  for (; count >= 4; count -= 4, at += 4 * stride) {
    const p0 = at | 0, p1 = (p0 + stride) | 0, p2 = (p1 + stride) | 0, p3 = (p2 + stride) | 0;
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (let i = 0; i < length; i++) {
      const w = v[i];
      s0 += w * x[(p0 + i) | 0]; s1 += w * x[(p1 + i) | 0]; s2 += w * x[(p2 + i) | 0]; s3 += w * x[(p3 + i) | 0];
    }
    s0 *= tau; s1 *= tau; s2 *= tau; s3 *= tau;
    for (let i = 0; i < length; i++) {
      const w = v[i];
      x[(p0 + i) | 0] -= w * s0; x[(p1 + i) | 0] -= w * s1; x[(p2 + i) | 0] -= w * s2; x[(p3 + i) | 0] -= w * s3;
    }
  }
  for (; count > 0; count--, at += stride) addMultiple(x, at, -tau * dot(v, 0, x, at, length), v, 0, length);
}

/** The first `count` columns of H₀·H₁·…, as lines of `length`. Each H acts on the last entries of a line. */
export function* multiplyOut(reflectors: Reflector[], count: number, length: number): Steps<Float64Array> {
  const lines = identity(count, length);
  for (let k = reflectors.length - 1; k >= 0; k--) {
    const first = length - reflectors[k].v.length;
    reflectLines(reflectors[k], lines, first * length + first, count - first, length);
    if (length > 64) yield;
  }
  return lines;
}

export interface QrPlan {
  /** The columns to clear, min(rows, columns) by default. Later ones are only multiplied by Qᵀ. */
  steps?: number;
  /**
   * Whether each step takes the largest entry left as its pivot. The error in each row and in each column is then small
   * beside that row or column (Powell and Reid; Cox and Higham).
   */
  pivoted?: boolean;
  withoutQ?: boolean;
}

export interface QrFactors {
  /** rows × steps */
  q: Float64Array;
  /** steps × columns */
  r: Float64Array;
  /** Column j of Q·R is column order[j] of A. */
  order: Int32Array;
}

/** The thin QR of a matrix that is given row by row. */
export function* factorQr(
  a: ArrayLike<number>,
  rows: number,
  columns: number,
  plan: QrPlan = {},
): Steps<QrFactors, number> {
  const { steps = Math.min(rows, columns), pivoted, withoutQ } = plan;
  const lines = transpose(a, rows, columns);
  const [order, rowOrder] = [countTo(columns), countTo(rows)];
  const reflectors: Reflector[] = [];
  for (let k = 0; k < steps; k++) {
    const corner = k * rows + k;
    if (pivoted) {
      const peaks = Float64Array.from({ length: columns - k }, (_, j) => peakOf(lines, corner + j * rows, rows - k));
      const column = k + placeOfPeak(peaks, 0, columns - k);
      swap(lines, k * rows, column * rows, rows);
      swap(order, k, column);
      const row = k + placeOfPeak(lines, corner, rows - k);
      swap(lines, k, row, columns, rows);
      swap(rowOrder, k, row);
      reflectors.forEach(({ v }, j) => swap(v, k - j, row - j));
    }
    reflectors.push(takeReflector(lines, corner, rows - k));
    reflectLines(reflectors[k], lines, corner + rows, columns - k - 1, rows);
    if (rows > 64) yield k / steps / (withoutQ ? 1 : 2);
  }
  const r = transpose(lines, columns, rows).slice(0, steps * columns);
  const q = new Float64Array(withoutQ ? 0 : rows * steps);
  if (withoutQ) return { q, r, order };
  const basis = yield* multiplyOut(reflectors, steps, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < steps; j++) q[rowOrder[i] * steps + j] = basis[j * rows + i];
  }
  return { q, r, order };
}
