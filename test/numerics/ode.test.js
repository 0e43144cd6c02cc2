import { integrateOde } from 'gridsolve/numerics';
import { describe, expect, test } from 'vitest';
import { expectNear } from './close.js';

const METHODS = ['rk45', 'rk4', 'adams', 'stiff'];
const growth = (x, y) => x * Math.exp(x - y);
const oscillator = (_, [x, v]) => [v, -x];

test('the values are those of Schwarz and Köckler, Tables 8.1 and 8.5', () => {
  const endOf = (options) => integrateOde(growth, [1, 2], 0, options).y.at(-1);
  const ends = [{ rtol: 1e-9 }, { method: 'rk4', step: 0.1 }, { method: 'adams', step: 0.1 }].map(endOf);
  expectNear(ends, [2.126928, 2.1269258, 2.1269401], 6e-8);
  const kinetics = (_, [a, b, c]) => [
    -0.1 * a + 100 * b * c,
    0.1 * a - 100 * b * c - 500 * b * b,
    500 * b * b - 0.5 * c,
  ];
  const { y } = integrateOde(kinetics, [0, 10], [4, 2, 0.5], { method: 'stiff', at: [1, 10] });
  expectNear(y.flat(), [4.5745, 0.0038, 1.167, 3.8881, 0.0141, 0.206], 6e-5);
});

test.each([
  ['rk45', 5],
  ['rk4', 4],
  ['adams', 4],
  ['stiff', 5],
])('%s with a fixed step has order %i', (method, order) => {
  const errorWith = (step) => {
    const { y } = integrateOde((t, y) => y * Math.cos(t), [0, 4], 1, { method, step });
    return Math.max(...y.map((value, n) => Math.abs(value - Math.exp(Math.sin(n * step)))));
  };
  expectNear(Math.log2(errorWith(1 / 32) / errorWith(1 / 64)), order, 0.2);
});

// With the evaluations and the error of SciPy 1.10's Radau at the same tolerances; the ends are LSODA's at 1e-13.
test.each([
  {
    name: 'Robertson',
    f: (_, [a, b, c]) => [-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b],
    span: [0, 1e5],
    y0: [1, 0, 0],
    end: [0.01786592114228183, 7.27475146851192e-8, 0.9821340061102012],
    scipy: [
      [1e-6, 902, 1.16e-9],
      [1e-9, 1384, 4.96e-10],
    ],
  },
  {
    name: 'Van der Pol',
    f: (_, [x, v]) => [v, 1000 * (1 - x * x) * v - x],
    span: [0, 3000],
    y0: [2, 0],
    end: [-1.5106069367336448, 0.001178380000751814],
    scipy: [
      [1e-6, 7702, 7.24e-7],
      [1e-9, 10767, 1.31e-8],
    ],
  },
])("$name costs at most twice SciPy's evaluations, at ten times its error", ({ f, span, y0, end, scipy }) => {
  for (const [atol, evaluations, error] of scipy) {
    const result = integrateOde(f, span, y0, { method: 'stiff', rtol: 1e-6, atol });
    expect(result.evaluations).toBeLessThanOrEqual(2 * evaluations);
    expectNear(result.y.at(-1), end, 10 * error);
  }
});

test("'stiff' damps a fast mode in one long step", () => {
  const { y } = integrateOde((_, y) => -1e9 * y, [0, 1], 1, { method: 'stiff', step: 1, jacobian: () => -1e9 });
  expectNear(y.at(-1), 0, 1e-8);
});

describe.each(METHODS)('%s', (method) => {
  test('meets its tolerance between steps too, forwards and backwards', () => {
    for (const t1 of [6, -6]) {
      const at = Array.from({ length: 41 }, (_, n) => (n * t1) / 40);
      const result = integrateOde(oscillator, [0, t1], [1, 0], { method, at, rtol: 1e-8, atol: 1e-8 });
      expect(result).toMatchObject({ t: at, status: 'converged' });
      expectNear(
        result.y.flat(),
        at.flatMap((t) => [Math.cos(t), -Math.sin(t)]),
        1e-7,
      );
    }
  });

  test('ends on t1 with a short step', () => {
    expectNear(integrateOde(oscillator, [0, 1], [1, 0], { method, step: 0.3 }).t, [0, 0.3, 0.6, 0.9, 1], 1e-15);
    expect(integrateOde(oscillator, [1, 1], [1, 0], { method }).y).toEqual([[1, 0]]);
  });

  test('says that a solution blew up', () => {
    const { t, y, status } = integrateOde((_, y) => y * y, [0, 2], 1, { method, maxSteps: 4000 });
    expect(status).toBe('diverged');
    expectNear(t.at(-1), 1, 0.01);
    expect(y.every(Number.isFinite)).toBe(true);
  });

  test('shortens a step into NaN, and says where none is short enough', () => {
    const decay = integrateOde((_, y) => -(Math.sqrt(y) ** 2), [0, 12], 1, { method, step: 3 });
    expect(decay.status).toBe('converged');
    expect(decay.y.at(-1)).toBeLessThan(0.01);
    expect(() => integrateOde((t) => Math.sqrt(1 - t), [0, 2], 0, { method })).toThrow(/NaN in entry 0 at t = 1/);
  });
});

test('a stiff problem uses up the steps of an explicit method', () => {
  const result = integrateOde((t, y) => -1e9 * (y - t), [0, 1], 0, { maxSteps: 500 });
  expect(result).toMatchObject({ status: 'max-iterations', converged: false, steps: 500 });
});

test('bad input is named', () => {
  expect(() => integrateOde(() => [1], [0, 1], [1, 0])).toThrow(/array of 2 numbers.*at t = 0, y = \(1, 0\)/);
  expect(() => integrateOde(oscillator, [0, 1], [1, 0], { at: [0.5, 0.2] })).toThrow('at[1] = 0.2 is out of order');
  expect(() => integrateOde(oscillator, [0, 1], [1, 0], { at: [2] })).toThrow('outside [0, 1]');
  expect(() => integrateOde(oscillator, [0, 1], [1, 0], { step: 0 })).toThrow('step must be above 0');
});
