/** A column that keeps less than this share of its length depends on the earlier ones. */
const DEPENDENT = 1e-10;

/**
 * The y that minimises ‖B·y − c‖₂, by QR with modified Gram-Schmidt on [B c], which is backward stable (Björck).
 * `work` holds the `count` columns of B and then c, each of `height` values; c is left as the residual c − B·y.
 * A dependent column gets a y of 0.
 */
export function solveSmallLeastSquares(work: Float64Array, height: number, count: number): Float64Array {
  const dot = (a: number, b: number) => {
    let sum = 0;
    for (let i = 0, p = a * height, q = b * height; i < height; i++) sum += work[p + i] * work[q + i];
    return sum;
  };
  // B = Q·R, where Q's columns are orthogonal but keep their lengths, and R has a unit diagonal.
  const triangle = new Float64Array(count * (count + 1));
  const y = new Float64Array(count);
  for (let k = 0; k < count; k++) y[k] = dot(k, k);
  for (let k = 0; k < count; k++) {
    const square = dot(k, k);
    if (!(square > DEPENDENT ** 2 * y[k])) continue;
    for (let j = k + 1; j <= count; j++) {
      const share = (triangle[j * count + k] = dot(k, j) / square);
      if (share === 0) continue;
      for (let i = 0, p = k * height, q = j * height; i < height; i++) work[q + i] -= share * work[p + i];
    }
  }
  for (let k = count - 1; k >= 0; k--) {
    y[k] = triangle[count * count + k];
    for (let j = k + 1; j < count; j++) y[k] -= triangle[j * count + k] * y[j];
  }
  return y;
}
