// Brings a matrix to the form that is factored: entries of at most about 1, and large ones on the diagonal. All scales
// are powers of two, so nothing is rounded.
import type { Steps } from '../base/steps.js';
import { findAsymmetry, type Rows, type SquareMatrix } from '../matrix/square-matrix.js';
import { identity } from './arrays.js';
import { matchRows } from './matching.js';

export interface Scales {
  rowScales: Float64Array;
  columnScales: Float64Array;
}

/** Row i of `matrix` is row rows[i] of diag(rowScales)·A·diag(columnScales). Its columns are in no order. */
export interface ScaledMatrix extends Scales {
  matrix: SquareMatrix;
  rows: Int32Array;
}

/** Cholesky reads one triangle, so the other may differ by rounding only. */
const ASYMMETRY = 2 ** -50;
/** Rows stay in place if every diagonal entry is this large after scaling: moving them would spoil a symmetric pattern. */
const STRONG_DIAGONAL = 0.01;
/** A matching's scales can grow exponentially along a chain. They are used within 2 to the ± this, which f32 can carry. */
const WIDEST_SCALE = 50;

const nearestPower = (exponent: number) => 2 ** Math.round(exponent);

/** A diagonal near 1; or nothing, if the matrix is plainly not symmetric and definite. A negative one changes its sign. */
export function scaleForCholesky(matrix: SquareMatrix): ScaledMatrix | undefined {
  const { diagonal } = matrix;
  const sign = Math.sign(diagonal[0]);
  if (!diagonal.every((entry) => entry * sign > 0) || findAsymmetry(matrix, ASYMMETRY)) return undefined;
  const columnScales = diagonal.map((entry) => nearestPower(-Math.log2(sign * entry) / 2));
  const rowScales = columnScales.map((scale) => sign * scale);
  return applyScales(matrix, identity(diagonal.length), { rowScales, columnScales });
}

/** Throws if the matrix is structurally singular. */
export function* scaleForLu(matrix: SquareMatrix): Steps<ScaledMatrix> {
  const whole = withDiagonal(matrix);
  const even = equilibrate(whole);
  yield;
  const isStrong = (entry: number, i: number) =>
    Math.abs(entry) * even.rowScales[i] * even.columnScales[i] >= STRONG_DIAGONAL;
  if (matrix.diagonal.every(isStrong)) return applyScales(matrix, identity(matrix.diagonal.length), even);
  const { rows, rowDuals, columnDuals } = yield* matchRows(whole);
  const shift = columnDuals.reduce((least, dual) => Math.min(least, dual)) / 2;
  const exponents = [rowDuals.map((dual) => dual + shift), columnDuals.map((dual) => dual - shift)];
  const usable = exponents.every((side) => side.every((exponent) => Math.abs(exponent) <= WIDEST_SCALE));
  const [rowScales, columnScales] = exponents.map((side) => side.map(nearestPower));
  return applyScales(matrix, rows, usable ? { rowScales, columnScales } : even);
}

/** The largest entry of each row, and then of each column, becomes about 1. */
function equilibrate({ offsets, columns, values }: Rows): Scales {
  const reciprocal = (largest: number) => nearestPower(-Math.log2(largest || 1));
  const rowScales = new Float64Array(offsets.length - 1);
  const peaks = new Float64Array(rowScales.length);
  for (let row = 0; row < rowScales.length; row++) {
    let largest = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) largest = Math.max(largest, Math.abs(values[at]));
    rowScales[row] = reciprocal(largest);
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      peaks[columns[at]] = Math.max(peaks[columns[at]], rowScales[row] * Math.abs(values[at]));
    }
  }
  return { rowScales, columnScales: peaks.map(reciprocal) };
}

/** All nonzero entries as rows. */
function withDiagonal(matrix: SquareMatrix): Rows {
  const size = matrix.diagonal.length;
  const offsets = new Uint32Array(size + 1);
  const columns = new Uint32Array(matrix.columns.length + size);
  const values = new Float64Array(columns.length);
  let count = 0;
  for (let row = 0; row < size; offsets[++row] = count) {
    for (let at = matrix.offsets[row] - 1; at < matrix.offsets[row + 1]; at++) {
      const own = at < matrix.offsets[row];
      columns[count] = own ? row : matrix.columns[at];
      values[count] = own ? matrix.diagonal[row] : matrix.values[at];
      if (values[count] !== 0) count++;
    }
  }
  return { offsets, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}

function applyScales(matrix: SquareMatrix, rows: Int32Array, { rowScales, columnScales }: Scales): ScaledMatrix {
  const whole = withDiagonal(matrix);
  const diagonal = new Float64Array(rows.length);
  const offsets = new Uint32Array(rows.length + 1);
  const columns = new Uint32Array(whole.columns.length - rows.length);
  const values = new Float64Array(columns.length);
  for (let i = 0, count = 0; i < rows.length; offsets[++i] = count) {
    for (let at = whole.offsets[rows[i]]; at < whole.offsets[rows[i] + 1]; at++) {
      const column = whole.columns[at];
      const value = rowScales[rows[i]] * whole.values[at] * columnScales[column];
      if (column === i) diagonal[i] = value;
      else {
        columns[count] = column;
        values[count++] = value;
      }
    }
  }
  return { matrix: { diagonal, offsets, columns, values }, rows, rowScales, columnScales };
}
