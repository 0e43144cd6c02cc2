// b − A·x on the host, as if in twice f64's precision: the compensated dot product of Ogita, Rump and Oishi (2005).
import { exponentOf, largestMagnitude, timesPowerOfTwo } from '../../base/precision.js';
import type { SquareMatrix } from '../../matrix/square-matrix.js';

const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product`, which is a·b (Dekker). */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

export const scaledBy = (values: ArrayLike<number>, exponent: number) =>
  exponent ? new Float64Array(values).map((value) => timesPowerOfTwo(value, exponent)) : new Float64Array(values);

/** For values far from the ends of f64's range. */
export function exactResidual(matrix: SquareMatrix, b: Float64Array, x: Float64Array): Float64Array {
  const { diagonal, offsets, columns, values } = matrix;
  const residual = new Float64Array(b.length);
  for (let row = 0; row < b.length; row++) {
    let high = b[row];
    let low = 0;
    for (let first = offsets[row], at = first - 1; at < offsets[row + 1]; at++) {
      const entry = at < first ? -diagonal[row] : -values[at];
      const unknown = x[at < first ? row : columns[at]];
      const term = entry * unknown;
      const sum = high + term;
      const part = sum - high;
      low += high - (sum - part) + (term - part) + productError(entry, unknown, term);
      high = sum;
    }
    residual[row] = high + low;
  }
  return residual;
}

/** The caller's data for a matrix that was divided by `unit`, and by a further 2^exponent that brings them near 1. */
export function normalise(unit: number, rhs: ArrayLike<number>, solution: ArrayLike<number>) {
  const [rhsPeak, peak] = [largestMagnitude(rhs), largestMagnitude(solution)];
  const exponent = rhsPeak || peak ? Math.max(exponentOf(rhsPeak) - exponentOf(unit), exponentOf(peak)) : 0;
  return { b: scaledBy(rhs, -exponent - exponentOf(unit)), x: scaledBy(solution, -exponent), exponent };
}
