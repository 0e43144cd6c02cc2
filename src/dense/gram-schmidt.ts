// Least squares for callers with a million tiny problems, which cannot afford small.ts's copies and pivoting.
import { addMultiple, dot } from './lines.js';

/** A column that keeps less than this share of its length depends on the earlier ones. */
const DEPENDENT = 1e-10;

/**
 * The y that minimises ‖B·y − c‖₂, by QR with modified Gram-Schmidt on [B c], which is backward stable (Björck).
 * `work` holds the `count` columns of B and then c, each of `height` values; c is left as the residual c − B·y.
 * A dependent column gets a y of 0.
 */
export function fitInPlace(work: Float64Array, height: number, count: number): Float64Array {
  const product = (a: number, b: number) => dot(work, a * height, work, b * height, height);
  // B = Q·R, where Q's columns are orthogonal but keep their lengths, and R has a unit diagonal.
  const triangle = new Float64Array(count * (count + 1));
  const y = new Float64Array(count);
  for (let k = 0; k < count; k++) y[k] = product(k, k);
  for (let k = 0; k < count; k++) {
    const square = product(k, k);
    if (!(square > DEPENDENT ** 2 * y[k])) continue;
    for (let j = k + 1; j <= count; j++) {
      const share = (triangle[j * count + k] = product(k, j) / square);
      addMultiple(work, j * height, -share, work, k * height, height);
    }
  }
  for (let k = count - 1; k >= 0; k--) {
    y[k] = triangle[count * count + k];
    for (let j = k + 1; j < count; j++) y[k] -= triangle[j * count + k] * y[j];
  }
  return y;
}
