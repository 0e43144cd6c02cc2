// Matrices that are hard for an elimination, and a solve against a known solution.
import { finishSteps } from '../../src/base/steps.js';
import { analyse } from '../../src/direct/analyse.js';
import { factorise } from '../../src/direct/factor.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { fivePoint, forEachEntry, fromDense, fromRows, mapEntries, multiply } from '../sparse/matrices.js';
import { solveOnce } from '../sparse/solve-once.js';
import { relativeError, seededRandom } from '../support/numbers.js';

export const ORDERINGS = ['auto', 'natural', 'rcm', 'minimum-degree', 'nested-dissection'];

export const knownSolution = (size) => Float64Array.from({ length: size }, (_, i) => 1 + Math.sin(i) / 2);

export async function solveKnown(context, matrix, options, solveOptions) {
  const x = knownSolution(matrix.rows);
  const result = await solveOnce(context, matrix, { method: 'direct', ...options }, multiply(matrix, x), solveOptions);
  return { ...result, error: relativeError(result.solution, x) };
}

export const analysisOf = (matrix, options) => finishSteps(analyse(takeSnapshot(matrix, 'f64').matrix, options));

export const factorOf = (matrix, options) => finishSteps(factorise(analysisOf(matrix, options)));

export function rowsOf(matrix) {
  const rows = Array.from({ length: matrix.rows }, () => []);
  forEachEntry(matrix, (row, column, value) => rows[row].push([column, value]));
  return rows;
}

export function transposed(matrix) {
  const rows = Array.from({ length: matrix.rows }, () => []);
  forEachEntry(matrix, (row, column, value) => rows[column].push([row, value]));
  return fromRows(matrix.rows, (row) => rows[row]);
}

export function rotated(matrix, by) {
  const rows = rowsOf(matrix);
  return fromRows(matrix.rows, (row) => rows[(row + by) % matrix.rows]);
}

/** The square of tridiag(−1, 2, −1). */
export const beam = (size) =>
  fromRows(size, (row) =>
    [1, -4, row === 0 || row === size - 1 ? 5 : 6, -4, 1]
      .map((value, k) => [row + k - 2, value])
      .filter(([column]) => column >= 0 && column < size),
  );

/** [A Bᵀ; B 0], where each constraint ties two neighbouring unknowns of a 5-point matrix. */
export function saddlePoint(side) {
  const rows = rowsOf(fivePoint(side, side));
  for (let first = 0; first + 1 < side * side; first += 3) {
    const ties = [
      [first, 1],
      [first + 1, -2],
    ];
    for (const [column, value] of ties) rows[column].push([rows.length, value]);
    rows.push(ties);
  }
  return fromRows(rows.length, (row) => rows[row]);
}

/** A Laplacian with uneven links and no boundary, plus `leak` in row 0. Without that, constants are its null space. */
export function floating(side, leak = 0) {
  const link = (a, b) => -1.1 - Math.sin(a * b);
  const rows = rowsOf(mapEntries(fivePoint(side, side), (_, row, column) => (row === column ? 0 : link(row, column))));
  const diagonal = (row) => rows[row].reduce((sum, [, value]) => sum - value, row === 0 ? leak : 0);
  return fromRows(side * side, (row) => [...rows[row], [row, diagonal(row)]]);
}

/** A few entries a row of either sign, one of them on a random permutation. Nothing makes any of them dominant. */
export function scattered(size, seed) {
  const random = seededRandom(seed);
  const pick = (count) => Math.floor(count * random());
  const columns = Array.from({ length: size }, (_, i) => i);
  return fromRows(size, () =>
    [columns.splice(pick(columns.length), 1)[0], pick(size), pick(size), pick(size)].map((at) => [at, random() - 0.5]),
  );
}

/** Each with the error to expect in f64. */
export const AWKWARD = [
  ['one row', fromDense([[-3]]), 1e-15],
  // prettier-ignore
  ['no diagonal', fromDense([[0, -1, 3000], [3000, 0, 2], [20, 0, 0]]), 1e-9],
  // prettier-ignore
  ['a graded cycle', fromDense([[0, 1, -300, 0], [0, 0, 1, 1000], [-10, 0, 0, -3], [10, 0, 0, 0]]), 1e-9],
  // prettier-ignore
  ['a permuted triangle', fromDense([[0, 300, 0], [0, 0, -1], [-10, 0, 3000]]), 1e-12],
  ['a saddle point', saddlePoint(12), 1e-13],
  ['an indefinite shift', fivePoint(20, 17, { shift: -3.7 }), 1e-12],
  ['a negative definite matrix', fivePoint(15, 14, { factor: -1e-20 }), 1e-14],
  ['strong convection', fivePoint(19, 16, { drift: 50 }), 1e-14],
  ['scattered entries', scattered(150, 1), 1e-11],
  ['rows of sizes far apart', mapEntries(fivePoint(9, 9), (value, row) => value * 10 ** ((row % 13) - 6)), 1e-14],
];
