// The host's dense kernels against the definition of the product.
import { expect, test } from 'vitest';
import { finishSteps } from '../../src/base/steps.js';
import { factorCholesky } from '../../src/dense/cholesky.js';
import { factorLu } from '../../src/dense/lu.js';
import { subtractProduct } from '../../src/dense/product.js';
import { invertLower } from '../../src/dense/triangular.js';
import { randomValues, relativeError } from '../support/numbers.js';

const SIZES = [1, 2, 7, 8, 27, 53];

const tabulate = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j)));
const random = (rows, columns, seed) => {
  const values = randomValues(rows * columns, seed);
  return tabulate(rows, columns, (i, j) => values[i * columns + j]);
};
const transpose = (a) => tabulate(a[0].length, a.length, (i, j) => a[j][i]);
const times = (a, b) => tabulate(a.length, b[0].length, (i, j) => a[i].reduce((sum, v, k) => sum + v * b[k][j], 0));
const expectClose = (a, b) => expect(relativeError(a.flat(), b.flat())).toBeLessThan(1e-13);

/** A block with NaN all round it. */
const blockOf = (a) => ({
  values: Float64Array.from([NaN, ...a.flatMap((row) => [...row, NaN])]),
  offset: 1,
  stride: a[0].length + 1,
});
const at = ({ values, offset, stride }, i, j) => values[offset + i * stride + j];
const lowerOf = (block, size) => tabulate(size, size, (i, j) => (j <= i ? at(block, i, j) : 0));

test.each(SIZES)('a product with %i rows', (rows) => {
  for (const columns of SIZES) {
    const [a, b, c] = [random(rows, 5, 1), random(5, columns, 2), random(rows, columns, 3)];
    const expected = times(a, b).map((row, i) => row.map((value, j) => c[i][j] - value));
    for (const transposed of [false, true]) {
      const result = blockOf(c);
      subtractProduct(result, blockOf(a), blockOf(transposed ? transpose(b) : b), {
        rows,
        columns,
        depth: 5,
        transposed,
      });
      expectClose(
        tabulate(rows, columns, (i, j) => at(result, i, j)),
        expected,
      );
    }
  }
});

test.each(SIZES)('Cholesky and the inverse of its triangle, at size %i', (size) => {
  const root = random(size, 2 * size, 4);
  const a = times(root, transpose(root));
  const [factor, inverse] = [blockOf(a), blockOf(a)];
  expect(finishSteps(factorCholesky(factor, size))).toBe(size);
  const lower = lowerOf(factor, size);
  expectClose(times(lower, transpose(lower)), a);
  finishSteps(invertLower(inverse, factor, size));
  expectClose(
    times(lowerOf(inverse, size), lower),
    tabulate(size, size, (i, j) => +(i === j)),
  );
  a[size - 1][size - 1] = 0;
  expect(finishSteps(factorCholesky(blockOf(a), size))).toBe(size - 1);
});

test.each([
  [53, 53, 1, 53],
  [60, 40, 0.1, 37],
])('LU of size %i with %i candidates', (size, candidates, threshold, expected) => {
  // These columns have a large entry in one of the last rows, which no candidate can match.
  const a = random(size, size, 5);
  for (const [k, column] of [0, 9, 30].entries()) a[size - 1 - k][column] = 1e4;
  const [rows, columns] = [0, 1].map(() => Int32Array.from(a, (_, i) => i));
  const block = blockOf(a);
  const pivots = finishSteps(factorLu(block, size, { candidates, threshold, least: 0, rows, columns }));
  expect(pivots).toBe(expected);
  const inLower = (i, j) => j < i && j < pivots;
  const lower = tabulate(size, size, (i, j) => (inLower(i, j) ? at(block, i, j) : +(i === j)));
  const rest = tabulate(size, size, (i, j) => (inLower(i, j) ? 0 : at(block, i, j)));
  expectClose(
    times(lower, rest),
    tabulate(size, size, (i, j) => a[rows[i]][columns[j]]),
  );
  expect(Math.max(...lower.flat().map(Math.abs))).toBeLessThanOrEqual(1 / threshold);
});
