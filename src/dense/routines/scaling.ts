// Scaling by powers of two, which is exact, keeps an engine far from the ends of f32's exponents. Scales are held as
// exponents, since their products may lie beyond even f64.
import { exponentOf, timesPowerOfTwo } from '../../base/precision.js';
import { peakOf } from '../lines.js';
import type { Stack } from '../stack.js';

/** One for each matrix of a batch, or for each row or column of each. */
export type Exponents = Int32Array;

export const exponentOrZero = (magnitude: number) => magnitude && exponentOf(magnitude);

export const negated = (exponents: Exponents) => exponents.map((exponent) => -exponent);

export function exponentsOfEntries({ rows, columns, batch, values }: Stack): Exponents {
  return new Int32Array(batch).map((_, entry) =>
    exponentOrZero(peakOf(values, entry * rows * columns, rows * columns)),
  );
}

export function exponentsOfRows({ rows, columns, batch, values }: Stack): Exponents {
  return new Int32Array(batch * rows).map((_, row) => exponentOrZero(peakOf(values, row * columns, columns)));
}

export function exponentsOfColumns({ rows, columns, batch, values }: Stack): Exponents {
  const peaks = new Float64Array(batch * columns);
  for (let row = 0, at = 0; row < batch * rows; row++) {
    const first = Math.floor(row / rows) * columns;
    for (let j = first; j < first + columns; j++) peaks[j] = Math.max(peaks[j], Math.abs(values[at++]));
  }
  return new Int32Array(peaks.map(exponentOrZero));
}

const REACH = 1022;
const POWERS = /* @__PURE__ */ Float64Array.from({ length: 2 * REACH + 1 }, (_, i) => 2 ** (i - REACH));

/** Multiplies each value by 2 to the sum of the exponents of its matrix, row and column. Returns `a`. */
export function scale<A extends Stack>(a: A, by: { entries?: Exponents; rows?: Exponents; columns?: Exponents }): A {
  const { rows, columns, batch, values } = a;
  const across = by.columns ?? new Int32Array(batch * columns);
  for (let row = 0, at = 0; row < batch * rows; row++) {
    const entry = Math.floor(row / rows);
    const common = (by.entries?.[entry] ?? 0) + (by.rows?.[row] ?? 0);
    for (let j = entry * columns; j < (entry + 1) * columns; j++, at++) {
      const exponent = common + across[j];
      values[at] =
        Math.abs(exponent) <= REACH ? values[at] * POWERS[exponent + REACH] : timesPowerOfTwo(values[at], exponent);
    }
  }
  return a;
}

const MEASURES = { entries: exponentsOfEntries, rows: exponentsOfRows, columns: exponentsOfColumns };

/** Brings the largest value of each matrix, row or column near 1, and returns the exponents that bring it back. */
export function normalise(a: Stack, each: keyof typeof MEASURES): Exponents {
  const exponents = MEASURES[each](a);
  if (exponents.some(Boolean)) scale(a, { [each]: negated(exponents) });
  return exponents;
}

/** The least magnitude that is not 0, and the largest. */
export function rangeOf(values: Float64Array): [number, number] {
  let [least, largest] = [Infinity, 0];
  for (let at = 0; at < values.length; at++) {
    const magnitude = Math.abs(values[at]);
    if (magnitude > largest) largest = magnitude;
    if (magnitude < least && magnitude > 0) least = magnitude;
  }
  return [least, largest];
}
