// Matrices for tests, and plain f64 arithmetic on them that shares nothing with the library.
import { seededRandom } from '../support/numbers.js';

/** `entriesOf(row)` gives a row's [column, value] pairs, which are stored in that order. */
export function fromRows(size, entriesOf) {
  const rows = Array.from({ length: size }, (_, row) => entriesOf(row));
  const rowOffsets = new Uint32Array(size + 1);
  rows.forEach((entries, row) => (rowOffsets[row + 1] = rowOffsets[row] + entries.length));
  const entries = rows.flat();
  return {
    rows: size,
    columns: size,
    rowOffsets,
    columnIndices: Uint32Array.from(entries, ([column]) => column),
    values: Float64Array.from(entries, ([, value]) => value),
  };
}

export const fromDense = (rows) =>
  fromRows(rows.length, (row) => rows[row].map((value, column) => [column, value]).filter(([, value]) => value !== 0));

export function forEachEntry({ rows, rowOffsets, columnIndices, values }, visit) {
  for (let row = 0; row < rows; row++) {
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) visit(row, columnIndices[at], values[at], at);
  }
}

export function mapEntries(matrix, change) {
  const values = new Float64Array(matrix.values.length);
  forEachEntry(matrix, (row, column, value, at) => (values[at] = change(value, row, column)));
  return { ...matrix, values };
}

/** The 5-point matrix of nx × ny unknowns, times `factor`, with `shift` on the diagonal and upwind `drift` along x. */
export function fivePoint(nx, ny, { factor = 1, shift = 0, drift = 0 } = {}) {
  return fromRows(nx * ny, (row) => {
    const [i, j] = [row % nx, Math.floor(row / nx)];
    const entries = [
      j > 0 && [row - nx, -1],
      i > 0 && [row - 1, -1 - drift],
      [row, 4 + shift + drift],
      i < nx - 1 && [row + 1, -1],
      j < ny - 1 && [row + nx, -1],
    ];
    return entries.filter(Boolean).map(([column, value]) => [column, factor * value]);
  });
}

export const tridiagonal = (size, [below, on, above]) =>
  fromRows(size, (row) =>
    [
      [row - 1, below],
      [row, on],
      [row + 1, above],
    ].filter(([at]) => at >= 0 && at < size),
  );

/** Symmetric and dominant, with one dense row and column at `hub`. */
export function arrow(size, hub) {
  const link = (index) => -(1 + (index % 7)) / 8;
  const spokes = Array.from({ length: size }, (_, index) => [index, index === hub ? size : link(index)]);
  return fromRows(size, (row) =>
    row === hub
      ? spokes
      : [
          [row, 2],
          [hub, link(row)],
        ],
  );
}

/**
 * Seeded, with row lengths that follow a power law and columns that are unsorted and may repeat. The diagonal is
 * `dominance` times the row's other magnitudes, plus 0.1.
 */
export function randomMatrix(size, seed, { symmetric = false, dominance = 1.2 } = {}) {
  const random = seededRandom(seed);
  const rows = Array.from({ length: size }, () => []);
  rows.forEach((entries, row) => {
    for (let count = Math.min(size, Math.floor(1 / (1 - random()))); count > 0; count--) {
      const [column, value] = [Math.floor(size * random()), 2 * random() - 1];
      if (column === row) continue;
      entries.push([column, value]);
      if (symmetric) rows[column].push([row, value]);
    }
  });
  const radius = (row) => rows[row].reduce((sum, [, value]) => sum + Math.abs(value), 0);
  return fromRows(size, (row) => [...rows[row], [row, dominance * radius(row) + 0.1]]);
}

export function multiply(matrix, x) {
  const y = new Float64Array(matrix.rows);
  forEachEntry(matrix, (row, column, value) => (y[row] += value * x[column]));
  return y;
}

export const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));

export const residualNorm = (matrix, x, b) => norm(multiply(matrix, x).map((value, row) => b[row] - value));

export function toDense(matrix) {
  const rows = Array.from({ length: matrix.rows }, () => new Float64Array(matrix.columns));
  forEachEntry(matrix, (row, column, value) => (rows[row][column] += value));
  return rows;
}

/** Gauss-Jordan elimination with row exchanges: the solution, and the condition number in the maximum norm. */
export function solveDense(matrix, b) {
  const size = matrix.rows;
  const dense = toDense(matrix);
  const rows = dense.map((entries, row) =>
    Float64Array.from([...entries, ...entries.map((_, i) => +(i === row)), b[row]]),
  );
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[best], rows[k]] = [rows[k], rows[best].map((value, _, entries) => value / entries[k])];
    for (const row of rows) {
      const factor = row === rows[k] ? 0 : row[k];
      if (factor !== 0) for (let j = k; j < row.length; j++) row[j] -= factor * rows[k][j];
    }
  }
  const normOf = (lines) => Math.max(...lines.map((line) => line.reduce((sum, value) => sum + Math.abs(value), 0)));
  return {
    solution: rows.map((row) => row[2 * size]),
    condition: normOf(dense) * normOf(rows.map((row) => row.subarray(size, 2 * size))),
  };
}

/** One textbook SOR sweep in place, through the rows in `order`. */
export function sweepRows({ rowOffsets, columnIndices, values }, x, b, omega, order) {
  for (const row of order) {
    let [rest, diagonal] = [b[row], 0];
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) {
      if (columnIndices[at] === row) diagonal += values[at];
      else rest -= values[at] * x[columnIndices[at]];
    }
    x[row] += omega * (rest / diagonal - x[row]);
  }
}

/** The nonsymmetric system of 10,000 rows whose counts SciPy gives: tridiagonal, with two corner entries. */
export function corneredTridiagonal(size = 10_000) {
  const corners = { 0: [[size - 1, 10]], [size - 1]: [[0, -10]] };
  const band = (row) =>
    [
      [row - 1, -2],
      [row, 4],
      [row + 1, -1],
    ].filter(([at]) => at >= 0 && at < size);
  return fromRows(size, (row) => [...band(row), ...(corners[row] ?? [])]);
}
