import { findRoot } from 'gridsolve/numerics';
import { describe, expect, test } from 'vitest';
import { expectNear } from './close.js';

const cubic = (x) => x ** 3 - x - 1;
const ROOT = 1.324717957244746;

test('the counts are those of Zhang, He and Qin, Examples 2.2 and 2.7', () => {
  const byNewton = findRoot(cubic, 1, { derivative: (x) => 3 * x * x - 1, tolerance: 1e-8 });
  const bySecant = findRoot(cubic, [1, 1.5], { method: 'secant', tolerance: 1e-8 });
  expect([byNewton.iterations, bySecant.iterations]).toEqual([6, 6]);
  expectNear([byNewton.x, bySecant.x], [ROOT, 1.324717957244753], 1e-15);
});

describe.each(['brent', 'bisection', 'newton'])('%s, on a bracket', (method) => {
  test.each([
    ['a cubic', cubic, [2, 1], ROOT],
    ['a root at 0', Math.sin, [-1, 2], 0],
    ['a ninefold root', (x) => (x - 0.3) ** 9, [-1, 4], 0.3],
    ['a vertical tangent', (x) => Math.cbrt(x * x - 2), [0, 5], Math.SQRT2],
    ['an infinite end', Math.log, [0, 1e6], 1],
    ['flat tails', (x) => (x - 0.1) * Math.exp(-x * x), [-10, 11], 0.1],
  ])('finds %s', (_, f, bracket, root) => {
    const { x, status } = findRoot(f, bracket, { method });
    expect(status).toBe('converged');
    expectNear(x, root, 1e-15);
  });

  test('takes no pole or jump for a root', () => {
    expect(findRoot(Math.tan, [1, 2], { method }).status).toBe('breakdown');
    expect(findRoot((x) => x + (x > 0.3 ? 1 : -1), [0, 1], { method }).status).toBe('breakdown');
  });

  test('says where the bracket or f is at fault', () => {
    expect(() => findRoot(cubic, [2, 3], { method })).toThrow('does not change sign on the bracket [2, 3]');
    expect(() => findRoot(Math.log, [-1, 3], { method })).toThrow('NaN at x = -1');
  });
});

test("Brent's method needs a fifth of bisection's evaluations", () => {
  expect(findRoot(cubic, [1, 2]).evaluations).toBeLessThanOrEqual(11);
  expect(findRoot(cubic, [1, 2], { method: 'bisection', tolerance: 2 ** -20 }).iterations).toBe(20);
});

describe.each(['secant', 'newton'])('%s, from a point', (method) => {
  test('reaches the last digit', () => expectNear(findRoot(cubic, 1, { method }).x, ROOT, 3e-16));
  test('shortens a step into NaN', () => expectNear(findRoot(Math.log, 30, { method }).x, 1, 1e-15));
  test('finds no root where there is none', () => {
    for (const f of [(x) => x * x + 1, Math.exp, Math.cosh, () => 1])
      expect(findRoot(f, 0.5, { method }).converged).toBe(false);
  });
});

test('a chord up a steep wall does not pass for convergence', () => {
  const { x, converged } = findRoot((x) => Math.exp(x) - 2, [100, 0], { method: 'secant' });
  expect(converged).toBe(true);
  expectNear(x, Math.LN2, 1e-15);
});

test("Newton's short step is no root beside a pole, or with a derivative that is far too large", () => {
  expect(findRoot((x) => Math.tan(x) - 1, Math.PI / 2, { derivative: (x) => Math.cos(x) ** -2 }).status).toBe(
    'breakdown',
  );
  expect(findRoot((x) => x - 2, 1, { derivative: () => 1e14 }).status).toBe('breakdown');
});

test('a short chord from a pole does not end the secant method', () => {
  const { x, converged } = findRoot((x) => 1 / (x - 1) - 1, 1 + 1e-14);
  expect(converged).toBe(true);
  expect(x).toBeCloseTo(2, 10);
});
