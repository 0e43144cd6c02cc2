import { invalidInput } from '../base/errors.js';
import { exponentOf, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { checkCsrMatrix } from '../matrix/check-matrix.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';

export interface Snapshot {
  /** The caller's matrix divided by `unit`, and filled out with zeros if it is not square. */
  matrix: SquareMatrix;
  rows: number;
  columns: number;
  /** A power of two, midway between the sizes of the smallest and the largest row. */
  unit: number;
  /** The ratio of those two sizes, as a power of two. */
  spread: number;
  /** The relative error that the arithmetic which made the entries may have left in them. */
  rounding: number;
  /** That of one rounding to the entries' own type. */
  roundoff: number;
}

export const F32_ROUNDING = 5e-7;

/** Beyond this spread, a residual's norm no longer notices the small rows at all. */
const WIDEST_SPREAD: Record<Precision, number> = { f32: 60, df64: 60, f64: 120 };

/** Checks and copies the caller's matrix. */
export function takeSnapshot(csr: CsrMatrix, precision: Precision): Snapshot {
  checkCsrMatrix(csr);
  if (csr.rows === 0 || csr.columns === 0) {
    throw invalidInput(`matrix has ${csr.rows} rows and ${csr.columns} columns. Give one that is not empty.`);
  }
  const matrix = mergeEntries(csr);
  const [low, high] = exponentRange(matrix, precision);
  const unit = 2 ** Math.floor((low + high) / 2);
  for (const values of [matrix.diagonal, matrix.values]) {
    for (let i = 0; i < values.length; i++) values[i] /= unit;
  }
  const [rounding, roundoff] =
    csr.values instanceof Float32Array ? [F32_ROUNDING, UNIT_ROUNDOFF.f32] : [1e-12, UNIT_ROUNDOFF.f64];
  return { matrix, rows: csr.rows, columns: csr.columns, unit, spread: high - low, rounding, roundoff };
}

/** Sorts each row, sums the entries that share a column, and drops zeros. */
function mergeEntries({ rows, columns: width, rowOffsets, columnIndices, values: given }: CsrMatrix): SquareMatrix {
  const size = Math.max(rows, width);
  const diagonal = new Float64Array(size);
  const offsets = new Uint32Array(size + 1);
  const columns = new Uint32Array(given.length);
  const values = new Float64Array(given.length);
  const sums = new Float64Array(size);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const [start, end] = [rowOffsets[row], rowOffsets[row + 1]];
    let sorted = true;
    for (let at = start; at < end; at++) {
      sums[(columns[at] = columnIndices[at])] += given[at];
      if (at > start && columns[at] < columns[at - 1]) sorted = false;
    }
    if (!sorted) columns.subarray(start, end).sort();
    diagonal[row] = sums[row];
    sums[row] = 0;
    for (let at = start; at < end; at++) {
      const column = columns[at];
      if (sums[column] === 0) continue;
      columns[count] = column;
      values[count++] = sums[column];
      sums[column] = 0;
    }
    offsets[row + 1] = count;
  }
  offsets.fill(count, rows);
  return { diagonal, offsets, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

/** The exponents of the smallest and the largest row that is not empty. */
function exponentRange({ diagonal, offsets, values }: SquareMatrix, precision: Precision): [number, number] {
  let least = { size: Infinity, row: 0 };
  let most = { size: 0, row: 0 };
  for (let row = 0; row < diagonal.length; row++) {
    let size = Math.abs(diagonal[row]);
    for (let at = offsets[row]; at < offsets[row + 1]; at++) size = Math.max(size, Math.abs(values[at]));
    if (size > most.size) most = { size, row };
    if (size > 0 && size < least.size) least = { size, row };
  }
  if (most.size === 0) return [0, 0];
  const [low, high] = [exponentOf(least.size), exponentOf(most.size)];
  if (high - low <= WIDEST_SPREAD[precision]) return [low, high];
  throw invalidInput(
    `The largest entry of row ${least.row} is ${least.size}, and that of row ${most.row} is ${most.size}: too wide ` +
      `a range for ${precision}. Scale the equations${precision === 'f64' ? '' : ", or use precision 'f64'"}.`,
  );
}
