// Numbers of about 106 bits, as [high, low] pairs of f64 (Dekker, 1971; Knuth's two-sum).
export const ZERO = [0, 0];
export const wide = (value) => [value, 0];

function renormalise(high, low) {
  const sum = high + low;
  return [sum, low - (sum - high)];
}

/** a + b − sum exactly, where sum is a + b rounded. */
export function sumError(a, b, sum) {
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

/** a·b − product exactly, where product is a·b rounded. */
export function productError(a, b, product) {
  const aScaled = 134217729 * a;
  const bScaled = 134217729 * b;
  const aHigh = aScaled - (aScaled - a);
  const bHigh = bScaled - (bScaled - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export function add(a, b) {
  const high = a[0] + b[0];
  const low = sumError(a[0], b[0], high) + a[1] + b[1];
  const sum = high + low;
  return [sum, sumError(high, low, sum)];
}

export const subtract = (a, b) => add(a, [-b[0], -b[1]]);

export function multiply(a, b) {
  const high = a[0] * b[0];
  return renormalise(high, productError(a[0], b[0], high) + a[0] * b[1] + a[1] * b[0]);
}

/** Exact where the factor is a power of two. */
export const scale = (a, factor) => [a[0] * factor, a[1] * factor];

export function divide(a, b) {
  const first = a[0] / b[0];
  return renormalise(first, subtract(a, multiply(b, wide(first)))[0] / b[0]);
}
