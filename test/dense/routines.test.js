import * as dense from 'gridsolve/dense';
import { describe, expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { failureOf } from '../support/numbers.js';
import { expectStable, KINDS, PROMISES } from './behaviour.js';
import { batchOf, definite, eigenResidual, eye, fromRows, mapped, matrix, random } from './matrices.js';

const context = await cpuContext();
const { cholesky, eig, eigh, leastSquares, lu, multiply, qr, solve, svd } = dense;

describe.each(['f32', 'f64'])('in %s, the CPU gives', (precision) => {
  test.each(Object.keys(PROMISES))('%s', (name) => PROMISES[name](context, precision));
});

test.each(Object.keys(KINDS))('%s matrices are factored stably', async (kind) => {
  for (const [m, n] of [
    [1, 1],
    [2, 2],
    [1, 5],
    [5, 1],
    [19, 35],
    [35, 19],
    [51, 51],
  ])
    await expectStable(context, 'f64', KINDS[kind](m, n));
});

test('a large graded matrix keeps its small singular values', async () => {
  const scales = Array.from({ length: 80 }, (_, i) => (i < 60 ? 0.92 ** i : 10 ** (57 - i)));
  const a = mapped(eye(80), (one, i) => (one - 2 / 80) * scales[(7 * i) % 80]);
  const { values } = await svd(context, a, { precision: 'f64' });
  values.forEach((value, i) => expect(Math.abs(value / scales[i] - 1)).toBeLessThan(10 * 80 * 2 ** -53));
});

test('a complex pair is stored as in LAPACK', async () => {
  const a = fromRows([
    [1, -4],
    [1, 1],
  ]);
  const { values, imaginary, vectors } = await eig(context, a, { precision: 'f64' });
  expect([...values, ...imaginary]).toEqual([1, 1, 2, -2].map((part) => expect.closeTo(part, 14)));
  expect(eigenResidual(a, values, vectors, imaginary)).toBeLessThan(1e-15);
  expect(vectors.values[1]).toBe(0);
});

test('the cutoff decides the rank', async () => {
  const a = mapped(eye(3), (one, i) => one * 100 ** -i);
  expect((await leastSquares(context, a, random(3, 1), { cutoff: 1e-3 })).rank).toBe(2);
});

const SQUARE = definite(3, 1);
const spoilt = (value) => batchOf([SQUARE, mapped(SQUARE, (own, i, j) => (i === 2 && j === 1 ? value : own))]);
const huge = matrix(2, 2, () => 1e30);

test.each([
  ['a must be a matrix', () => qr(context, [[1]])],
  ['a.rows must be a whole number', () => qr(context, { rows: 0, columns: 1, values: [] })],
  ['a.values must be an array of 18 numbers', () => svd(context, { ...SQUARE, batch: 2 })],
  ['a (batch entry 1) has NaN in row 2, column 1', () => lu(context, spoilt(NaN))],
  ['b (batch entry 1) has Infinity', () => multiply(context, SQUARE, spoilt(Infinity))],
  ['so b must have 3 rows, but it is 2 × 2', () => multiply(context, SQUARE, eye(2))],
  ['so b must have 3 rows, but it is 2 × 2', () => leastSquares(context, SQUARE, eye(2))],
  ['a.batch is 2, but b.batch is 3', () => solve(context, spoilt(1), batchOf([SQUARE, SQUARE, SQUARE]))],
  ['a must be square, but is 3 × 2. Use leastSquares', () => solve(context, random(3, 2), SQUARE)],
  ['a must be square', () => eig(context, random(3, 2))],
  ['a (batch entry 1) is not symmetric', () => eigh(context, spoilt(9))],
  ['a (batch entry 1) is not symmetric', () => cholesky(context, spoilt(9))],
  [
    'a (batch entry 1) is not positive definite: pivot 1',
    () =>
      cholesky(
        context,
        batchOf([
          eye(2),
          fromRows([
            [1, 2],
            [2, 1],
          ]),
        ]),
      ),
  ],
  ['mass is not positive definite', () => eigh(context, SQUARE, { mass: mapped(SQUARE, (value) => -value) })],
  ['but mass is 2 × 2', () => eigh(context, SQUARE, { mass: eye(2) })],
  ['The product would be too large for f32', () => multiply(context, huge, huge)],
  ["has no option 'mass'", () => svd(context, SQUARE, { mass: SQUARE })],
  ['precision is', () => svd(context, SQUARE, { precision: 'f16' })],
  ['cutoff must be', () => leastSquares(context, SQUARE, SQUARE, { cutoff: -1 })],
  ['context must be', () => multiply(SQUARE, SQUARE)],
])('bad input: %s', async (words, action) => {
  expect(await failureOf(action)).toMatchObject({ code: 'invalid-input', message: expect.stringContaining(words) });
});

test.each(Object.keys(dense))('%s reports progress, heeds its signal and leaves its input alone', async (name) => {
  const a = definite(20, 1);
  const call = (options) =>
    dense[name](context, ...(['multiply', 'solve', 'leastSquares'].includes(name) ? [a, a] : [a]), options);
  const fractions = [];
  await call({ precision: 'f64', onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual([...new Set(fractions)].sort());
  expect(fractions.at(-1)).toBe(1);
  expect(a).toEqual(definite(20, 1));
  const controller = new AbortController();
  const running = call({ signal: controller.signal });
  controller.abort(new Error('enough'));
  await expect(running).rejects.toThrow('enough');
});
