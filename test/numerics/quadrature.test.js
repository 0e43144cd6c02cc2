import fc from 'fast-check';
import { quadrature } from 'gridsolve/numerics';
import { expect, test } from 'vitest';
import { expectNear } from './close.js';

const valueOf = (f, method, points, limits = [0, 1]) => quadrature(f, limits, { method, points }).value;

test('the values are those of Schwarz and Köckler, Table 7.5 and Example 7.5', () => {
  const byGauss = [2, 3, 4, 5].map((points) => valueOf((x) => 4 / (1 + x * x), 'gauss', points));
  expectNear(byGauss, [3.1475409836, 3.14106814, 3.1416119052, 3.1415926399], 1e-10);
  const byRomberg = [2, 3, 5, 9, 17].map((points) => valueOf((x) => x ** 1.5, 'romberg', points));
  expectNear(byRomberg, [0.5, 0.40236893, 0.40030278, 0.40004965, 0.40000862], 1e-8);
});

test.each([
  ['gauss', 1, 2],
  ['gauss', 2, 4],
  ['gauss', 3, 6],
  ['romberg', 2, 2],
  ['romberg', 3, 4],
  ['romberg', 5, 6],
])('%s of %i points has order %i', (method, points, order) => {
  const errorWith = (panels) => {
    const parts = Array.from({ length: panels }, (_, n) =>
      valueOf(Math.exp, method, points, [n / panels, (n + 1) / panels]),
    );
    return Math.abs(parts.reduce((a, b) => a + b) - Math.expm1(1));
  };
  expectNear(Math.log2(errorWith(2) / errorWith(4)), order, 0.05);
});

test("Gauss's rule of 200 points is exact for degree 399", () =>
  expectNear(400 * valueOf((x) => x ** 399, 'gauss', 200), 1, 1e-12));

test.each([
  ['a sine, backwards', Math.sin, [Math.PI, 0], -2],
  ['1/√x', (x) => 1 / Math.sqrt(x), [0, 1], 2],
  ['x^−0.9', (x) => x ** -0.9, [0, 1], 10],
  ['a logarithm', Math.log, [0, 1], -1],
  ['a Gaussian', (x) => Math.exp(-x * x), [-Infinity, Infinity], Math.sqrt(Math.PI)],
  ['1/x²', (x) => 1 / (x * x), [1, Infinity], 1],
  ['exp', Math.exp, [-Infinity, 1], Math.E],
  ['a peak', (x) => 1e-4 / (x * x + 1e-8), [-1, 1], 2 * Math.atan(1e4)],
  ['a fast wave', (x) => Math.cos(1000 * x), [0, 1], Math.sin(1000) / 1000],
  ['a tiny function', (x) => 1e-200 * Math.sqrt(x), [0, 1], 2e-200 / 3],
  ['nothing', Math.exp, [2, 2], 0],
])('adaptive quadrature integrates %s within its estimate', (_, f, limits, exact) => {
  const { value, errorEstimate, converged } = quadrature(f, limits);
  expect(converged).toBe(true);
  expectNear(value, exact, errorEstimate);
  expect(errorEstimate).toBeLessThanOrEqual(1e-6 * Math.abs(exact));
});

test('it finds a jump or a kink wherever it lies', () =>
  fc.assert(
    fc.property(fc.integer({ min: 1e4, max: 99e4 }), (millionths) => {
      const c = millionths / 1e6;
      for (const [f, exact] of [
        [(x) => +(x > c), 1 - c],
        [(x) => Math.abs(x - c), (c * c + (1 - c) ** 2) / 2],
      ]) {
        const { value, errorEstimate, converged } = quadrature(f, [0, 1]);
        expect(converged).toBe(true);
        expectNear(value, exact, errorEstimate);
      }
    }),
    { seed: 1, numRuns: 100 },
  ));

test.each([
  ['1/x from 0', (x) => 1 / x, [0, 1]],
  ['1/x across 0', (x) => 1 / x, [-1, 1]],
  ['1/(x − 0.3)²', (x) => 1 / (x - 0.3) ** 2, [0, 1]],
  ['1/x to infinity', (x) => 1 / x, [1, Infinity]],
  ['a sine to infinity', Math.sin, [0, Infinity]],
])('%s does not converge', (_, f, limits) => {
  expect(quadrature(f, limits).converged).toBe(false);
  expect(quadrature(f, limits, { tolerance: 1e-2 }).converged).toBe(false);
});

test("Romberg's method sees a wave that vanishes at its first points, and an infinite end", () => {
  const result = quadrature((x) => 1 + Math.sin(64 * Math.PI * x) ** 2, [0, 1], { method: 'romberg' });
  expect(result.converged).toBe(true);
  expectNear(result.value, 1.5, 1e-9);
  expect(quadrature((x) => 1 / x, [0, 1], { method: 'romberg' })).toMatchObject({
    converged: false,
    errorEstimate: Infinity,
  });
});

test('bad input is named', () => {
  expect(() => quadrature(Math.sqrt, [-1, 1])).toThrow(/NaN at x = -0\./);
  expect(() => quadrature(() => [1], [0, 1])).toThrow('must return a number');
  expect(() => quadrature(Math.exp, [0, NaN])).toThrow('[0, NaN]');
  expect(() => valueOf(Math.exp, 'romberg', 4)).toThrow('2, 3, 5, 9');
  expect(() => valueOf(Math.exp, 'gauss', 4, [0, Infinity])).toThrow('finite limits');
});
