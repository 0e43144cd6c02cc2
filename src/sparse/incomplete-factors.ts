// Factorisations without fill, on the host. Each returns P, L and U in the places of A's diagonal and triangles, for
// M = (P + L)·P⁻¹·(P + U). For a symmetric A, U = Lᵀ, and M is that of the incomplete Cholesky factorisation.
import { invalidInput } from '../base/errors.js';
import { lowerBound, positionOf, rowSizes, type SquareMatrix } from '../matrix/square-matrix.js';

export type FactorisationName = 'ic' | 'mic' | 'ilu';

/** A pivot below this share of its diagonal entry is mostly rounding error, and counts as 0. */
const SMALLEST_PIVOT = 2 ** -30;
/** Factors that multiply a residual by more than this are unstable, which ILU's can be even with good pivots. */
const LARGEST_GROWTH = 1000;
const FIRST_SHIFT = 2 ** -10;
const LAST_SHIFT = 2 ** 60;

/** Where a row fails, it factors A + shift·diag(A) with a growing shift (Manteuffel), which ends in dominance. */
export function factorIncompletely(matrix: SquareMatrix, name: FactorisationName): SquareMatrix {
  for (let shift = 0; ; shift = Math.max(FIRST_SHIFT, 4 * shift)) {
    const factors = { ...matrix, diagonal: matrix.diagonal.map((d) => d * (1 + shift)), values: matrix.values.slice() };
    let failedRow = eliminate(factors, name);
    if (failedRow < 0 && name === 'ilu') failedRow = findInstability(matrix, factors);
    if (failedRow < 0) return factors;
    if (shift > LAST_SHIFT) {
      throw invalidInput(`Preconditioner '${name}' finds no usable pivot in row ${failedRow}. Use another one.`);
    }
  }
}

/** Gaussian elimination in place, row by row. Returns the first row whose pivot fails, or −1. */
function eliminate(factors: SquareMatrix, name: FactorisationName): number {
  const { diagonal: pivots, offsets, columns, values } = factors;
  const upperStarts = new Uint32Array(pivots.length);
  const upperSums = new Float64Array(pivots.length);
  const positions = new Int32Array(pivots.length).fill(-1);

  /** Takes `multiplier` times the upper part of row `k` from `row`, and returns the sum of the entries it used. */
  function subtractRow(row: number, k: number, multiplier: number): number {
    let used = 0;
    const take = (from: number) => {
      const to = positions[columns[from]];
      if (columns[from] === row) pivots[row] -= multiplier * values[from];
      else if (to >= offsets[row]) values[to] -= multiplier * values[from];
      else return;
      used += values[from];
    };
    if (offsets[k + 1] - upperStarts[k] <= 16 * (offsets[row + 1] - offsets[row])) {
      for (let from = upperStarts[k]; from < offsets[k + 1]; from++) take(from);
      return used;
    }
    // Walking a dense row once for each short row below it would take quadratic time.
    for (const column of [row, ...columns.subarray(offsets[row], offsets[row + 1])]) {
      const from = positionOf(factors, k, column);
      if (from >= upperStarts[k]) take(from);
    }
    return used;
  }

  for (let row = 0; row < pivots.length; row++) {
    const entry = pivots[row];
    const upperStart = (upperStarts[row] = lowerBound(factors, row, row));
    for (let at = offsets[row]; at < offsets[row + 1]; at++) positions[columns[at]] = at;
    for (let at = offsets[row]; at < upperStart; at++) {
      const k = columns[at];
      const multiplier = values[at] / pivots[k];
      const used = subtractRow(row, k, multiplier);
      // The modified factorisation moves the dropped fill to the diagonal, which keeps the row sums.
      if (name === 'mic') pivots[row] -= multiplier * (upperSums[k] - used);
    }
    for (let at = upperStart; at < offsets[row + 1]; at++) upperSums[row] += values[at];
    const share = name === 'ilu' ? Math.abs(pivots[row] / entry) : pivots[row] / entry;
    if (!(share > SMALLEST_PIVOT && share < Infinity)) return row;
  }
  return -1;
}

/** Scaled rows mislead the first of the two probes, and scaled columns the second. */
function findInstability(matrix: SquareMatrix, factors: SquareMatrix): number {
  const ones = matrix.diagonal.map(() => 1);
  return findGrowth(matrix, factors, ones) < 0 ? -1 : findGrowth(matrix, factors, rowSizes(matrix));
}

/** The first row where A·M⁻¹·sizes is far larger than `sizes`, or −1. */
function findGrowth(matrix: SquareMatrix, factors: SquareMatrix, sizes: Float64Array): number {
  const { diagonal, offsets } = matrix;
  const z = new Float64Array(sizes.length);
  const sum = ({ columns, values }: SquareMatrix, start: number, end: number) => {
    let total = 0;
    for (let at = start; at < end; at++) total += values[at] * z[columns[at]];
    return total;
  };
  for (let row = 0; row < z.length; row++) {
    z[row] = (sizes[row] - sum(factors, offsets[row], lowerBound(factors, row, row))) / factors.diagonal[row];
  }
  for (let row = z.length - 1; row >= 0; row--) {
    z[row] -= sum(factors, lowerBound(factors, row, row), offsets[row + 1]) / factors.diagonal[row];
  }
  const product = (row: number) => diagonal[row] * z[row] + sum(matrix, offsets[row], offsets[row + 1]);
  return sizes.findIndex((size, row) => !(Math.abs(product(row)) <= LARGEST_GROWTH * size));
}
