// Brings each batch of a caller's array near 1 by a power of two, and the result back: sums overflow f32, and df64
// loses its low word long before f32 underflows.
import { show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { exponentOf, largestMagnitude, timesPowerOfTwo } from '../base/precision.js';

type Values = Float32Array | Float64Array;

/** Data within 2^±30 of 1 is taken as it is. */
const SAFE_EXPONENT = 30;

/** A quick test that most data passes: by its sum of squares, it is finite and needs no scaling. */
function isModerate(data: Values, start: number, length: number): boolean {
  const end = (start + length) | 0;
  let sum = 0;
  let i = start | 0;
  // Four at a time, so that the additions need not wait for one another.
  for (; i + 4 <= end; i += 4) {
    const a = data[i];
    const b = data[i + 1];
    const c = data[i + 2];
    const d = data[i + 3];
    sum += a * a + b * b + (c * c + d * d);
  }
  for (; i < end; i++) sum += data[i] * data[i];
  return sum < 4 ** SAFE_EXPONENT && sum > length * 4 ** -SAFE_EXPONENT;
}

/** Checks the values, and returns them scaled, with the exponent that was taken from each batch. */
export function scaleDown(data: ArrayLike<number>, batch: number): [ArrayLike<number>, number[]] {
  const length = data.length / batch;
  const exponents = new Array<number>(batch).fill(0).map((_, item) => {
    if ((data instanceof Float64Array || data instanceof Float32Array) && isModerate(data, item * length, length))
      return 0;
    let largest = 0;
    for (let i = item * length; i < (item + 1) * length; i++) {
      const value = data[i];
      if (!Number.isFinite(value)) throw invalidInput(`data[${i}] is ${show(value)}. Give finite numbers only.`);
      if (Math.abs(value) > largest) largest = Math.abs(value);
    }
    const exponent = largest && exponentOf(largest);
    return Math.abs(exponent) > SAFE_EXPONENT ? exponent : 0;
  });
  if (!exponents.some(Boolean)) return [data, exponents];
  return [Float64Array.from(data, (value, i) => timesPowerOfTwo(value, -exponents[Math.floor(i / length)])), exponents];
}

export function scaleUp(result: Values, exponents: number[]): Values {
  if (!exponents.some(Boolean)) return result;
  const length = result.length / exponents.length;
  const scaled = result.map((value, i) => timesPowerOfTwo(value, exponents[Math.floor(i / length)]));
  const largest = largestMagnitude(scaled);
  const single = result instanceof Float32Array;
  if (largest < Infinity && (largest >= 2 ** (single ? -126 : -1022) || !result.some(Boolean))) return scaled;
  const remedy = single ? "Rescale the data, or use precision 'df64'." : 'Rescale the data.';
  throw invalidInput(`The result is too ${largest > 1 ? 'large' : 'small'} for ${single ? 'f32' : 'f64'}. ${remedy}`);
}
