// Tells a small leak to the ground from the rounding that a singular Laplacian's row sums hold.
import { exponentOf } from '../../base/precision.js';
import type { SquareMatrix } from '../../matrix/square-matrix.js';

/** Noise has both signs. Sums have one if those of the other come to less than this share of them. */
const ONE_SIDED = 1 / 16;
/** An entry that is a multiple of this many of the diagonal's ulps is hardly so by chance, and was added without error. */
const ROUND_NUMBER = 256;

/** The most that rounding can have made of a row's sum, if the diagonal was summed from the rest and all were then scaled. */
function noiseOf({ diagonal, offsets, values }: SquareMatrix, row: number, roundoff: number): number {
  const halfUlp = (value: number) => value && roundoff * 2 ** exponentOf(Math.abs(value));
  const ulp = 2 * halfUlp(diagonal[row]);
  let noise = ulp / 2;
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    noise += halfUlp(values[at]) + (values[at] % (ROUND_NUMBER * ulp) === 0 ? 0 : roundoff * Math.abs(diagonal[row]));
  }
  return noise;
}

/** Whether the exact `sums` of a connected part's rows have one sign, and one of them is beyond noise. */
export function leaks(matrix: SquareMatrix, sums: Float64Array, part: number[], roundoff: number): boolean {
  const total = (sign: number) => part.reduce((sum, row) => sum + Math.max(0, sign * sums[row]), 0);
  return [1, -1].some(
    (sign) =>
      total(-sign) < ONE_SIDED * total(sign) && part.some((row) => sign * sums[row] > noiseOf(matrix, row, roundoff)),
  );
}
