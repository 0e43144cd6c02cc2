// Roundings of a right-hand side mostly cancel. Those of a repeating pattern do not, and add up to a smooth source.
import { arithmetics } from '../backend/cpu/arithmetic.js';
import type { Triple } from '../base/arrays.js';
import { UNIT_ROUNDOFF, type Precision } from '../base/precision.js';

/** Parts along each axis. More would see finer structure, but independent roundings would cancel less within each. */
const PARTS = 4;

/** The largest mean, over a part of the grid, of what rounding to `precision` changes; in unit roundoffs. */
export function roundingBias(values: ArrayLike<number>, [nx, ny, nz]: Triple, precision: Precision): number {
  if (precision === 'f64' || values instanceof Float32Array) return 0;
  const { round } = arithmetics[precision];
  const sums = new Float64Array(PARTS ** 3);
  const counts = sums.slice();
  for (let row = 0; row < ny * nz; row++) {
    const across = Math.floor((PARTS * (row % ny)) / ny) + PARTS * Math.floor((PARTS * Math.floor(row / ny)) / nz);
    for (let part = 0; part < PARTS; part++) {
      const [first, end] = [part, part + 1].map((bound) => row * nx + Math.floor((bound * nx) / PARTS));
      let sum = 0;
      for (let at = first; at < end; at++) sum += values[at] - round(values[at]);
      sums[part + PARTS * across] += sum;
      counts[part + PARTS * across] += end - first;
    }
  }
  return Math.max(...sums.map((sum, part) => sum && Math.abs(sum) / counts[part])) / UNIT_ROUNDOFF[precision];
}
