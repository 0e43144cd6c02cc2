import { createHeatStepper, createPoissonSolver, createWaveStepper } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { HEAT_SCHEMES, randomRun } from './textbook.js';

const { PI, sin, cos, exp } = Math;
const context = await cpuContext();
const INSULATED = { type: 'neumann' };

async function run(create, problem, options, steps, source) {
  const stepper = await owned(create(context, problem, { precision: 'f64', ...options }));
  const result = await stepper.advance(steps, { source });
  expect(result.status).toBe('converged');
  return result;
}

const heat = async (...args) => (await run(createHeatStepper, ...args)).solution;

describe('published values', () => {
  // Schwarz and Köckler, Tables 10.2, 10.4 and 10.5.
  test.each([
    ['explicit', 0.005, [0.1497, 0.4474, 0.6245]],
    ['crank-nicolson', 0.01, [0.149, 0.4448, 0.6203]],
    ['crank-nicolson', 0.1, [0.1498, 0.444, 0.6179]],
  ])('a rod by %s with dt = %f', async (scheme, dt, values) => {
    const boundary = { xMin: { type: 'dirichlet', value: (x, y, z, t) => sin(PI * t) }, xMax: INSULATED };
    const u = await heat({ grid: { size: [11] }, boundary }, { dt, scheme, precision: 'f32' }, Math.round(1 / dt));
    [1, 4, 10].forEach((at, n) => expect(u[at]).toBeCloseTo(values[n], 4));
  });

  test('a square by Peaceman and Rachford', async () => {
    const initial = (x, y) => sin(PI * x) * sin(PI * y);
    const u = await heat({ grid: { size: [33, 33] } }, { dt: 0.01, scheme: 'adi', initial }, 10);
    expect(u[16 * 33 + 16]).toBeCloseTo(0.1389089287, 10);
  });
});

test.each(['tr-bdf2', 'implicit-euler', 'crank-nicolson', 'explicit', 'wave'])(
  '%s equals the textbook’s steps on problems of every kind',
  async (scheme) => {
    for (let seed = 0; seed < 9; seed++) {
      const { create, source, expected } = randomRun(seed + 20 * scheme.length, scheme, seed % 2);
      const precision = ['f32', 'df64', 'f64'][Math.floor(seed / 3)];
      const stepper = await owned(create(context, precision));
      await stepper.advance(1, { source });
      const { solution, status } = await stepper.advance(2, { source });
      expect(status, `seed ${seed}`).toBe('converged');
      expect(relativeError(solution, expected(3)), `seed ${seed}`).toBeLessThan(precision === 'f32' ? 1e-5 : 1e-11);
    }
  },
);

describe('the order in time, with values that vary on every kind of side', () => {
  // The grid is exact for a quadratic, so all the error is the scheme's.
  const shape = (x, y) => 1 + x * x + 2 * y * y + x * y;
  const exact = (x, y, z, t) => shape(x, y) * cos(3 * t);
  const problem = {
    grid: { size: [9, 7] },
    reaction: 1,
    boundary: {
      default: { type: 'dirichlet', value: exact },
      xMax: { type: 'robin', alpha: 2, value: (x, y, z, t) => (2 * x + y + 2 * shape(x, y)) * cos(3 * t) },
      yMin: { type: 'neumann', value: (x, y, z, t) => -x * cos(3 * t) },
    },
  };
  const steady = (x, y, t) => (shape(x, y) - 6) * cos(3 * t);
  const end = Float64Array.from({ length: 63 }, (_, at) => exact((at % 9) / 8, Math.floor(at / 9) / 6, 0, 0.25));
  const orderOf = async (solve, steps) =>
    Math.log2(relativeError(await solve(steps), end) / relativeError(await solve(2 * steps), end));

  test.each(HEAT_SCHEMES)('%s', async (scheme) => {
    const source = (x, y, z, t) => steady(x, y, t) - 3 * shape(x, y) * sin(3 * t);
    const solve = (steps) => heat(problem, { dt: 0.25 / steps, scheme, initial: shape }, steps, source);
    const order = await orderOf(solve, scheme === 'explicit' ? 64 : 16);
    expect(Math.abs(order - (/explicit|euler/.test(scheme) ? 1 : 2))).toBeLessThan(0.1);
  });

  test('a damped wave', async () => {
    const source = (x, y, z, t) => steady(x, y, t) - 2 * shape(x, y) * (9 * cos(3 * t) + 1.5 * sin(3 * t));
    const options = { density: 2, damping: 0.5, initial: shape };
    const solve = async (steps) =>
      (await run(createWaveStepper, problem, { ...options, dt: 0.25 / steps }, steps, source)).solution;
    expect(Math.abs((await orderOf(solve, 16)) - 2)).toBeLessThan(0.1);
  });
});

test.each([
  ['node', [12, 7], 0.01],
  ['cell', [5, 16], 3],
  ['cell', [2, 1], 0.1],
])('adi damps a periodic mode by its factor: %s %j', async (centering, size, dt) => {
  const initial = (x, y) => cos(2 * PI * x + 1) * cos(2 * PI * y + 2);
  const options = { dt, scheme: 'adi', initial, capacity: 2 };
  const problem = { grid: { size, centering }, boundary: { type: 'periodic' }, coefficient: 3, reaction: 1 };
  const rates = size.map((n) => (dt / 4) * (3 * (2 * n * sin(PI / n)) ** 2 + 0.5));
  const factor = rates.reduce((product, rate) => (product * (1 - rate)) / (1 + rate), 1);
  const expected = (await heat(problem, options, 0)).map((value) => value * factor ** 3);
  expect(relativeError(await heat(problem, options, 3), expected)).toBeLessThan(1e-11);
});

test('adi comes to rest at the steady solution on cells with mixed sides', async () => {
  const boundary = { xMin: { type: 'robin', alpha: 3, value: 2 }, yMax: { type: 'neumann', value: (x) => x } };
  const problem = { grid: { size: [6, 9], centering: 'cell' }, boundary };
  const solver = await owned(createPoissonSolver(context, problem, { precision: 'f64' }));
  const u = await heat(problem, { dt: 0.03, scheme: 'adi' }, 150, 1);
  expect(relativeError(u, (await solver.solve(1)).solution)).toBeLessThan(1e-10);
});

describe('over 1,000 steps in df64', () => {
  const grid = { size: [6, 5], centering: 'cell' };
  const initial = randomValues(30).map((value) => value + 1);
  const material = randomValues(30, 2).map((value) => value + 1.5);

  // The other implicit schemes are stages of the same form.
  test.each(['crank-nicolson', 'explicit', 'adi'])('%s keeps the heat of an insulated body', async (scheme) => {
    const [coefficient, capacity] = scheme === 'adi' ? [1, 2] : [material.toReversed(), material];
    const total = (u) => u.reduce((sum, value, at) => sum + value * (capacity[at] ?? capacity), 0);
    const options = { dt: 1e-3, scheme, capacity, initial, precision: 'df64' };
    const u = await heat({ grid, boundary: INSULATED, coefficient }, options, 1000);
    expect(Math.abs(total(u) / total(initial) - 1)).toBeLessThan(1e-12);
  });

  test('a wave keeps its energy', async () => {
    const energy = (u, v) =>
      u.reduce((sum, value, at) => {
        const [east, north] = [at % 6 < 5 ? u[at + 1] : value, u[at + 6] ?? value];
        return sum + material[at] * v[at] ** 2 + 36 * (east - value) ** 2 + 25 * (north - value) ** 2;
      }, 0);
    const options = { dt: 0.05, density: material, initial, velocity: initial, precision: 'df64' };
    const { solution, velocity } = await run(createWaveStepper, { grid, boundary: INSULATED }, options, 1000);
    expect(Math.abs(energy(solution, velocity) / energy(initial, initial) - 1)).toBeLessThan(1e-10);
  });
});

test.each(['f32', 'df64'])('an insulated body heats up in %s, whatever the step', async (precision) => {
  const problem = { grid: { size: [12, 10], centering: 'cell' }, boundary: INSULATED, coefficient: (x) => 1 + x };
  const initial = randomValues(120);
  const mean = (u) => u.reduce((sum, value) => sum + value) / 120;
  for (const scheme of HEAT_SCHEMES.slice(0, 3)) {
    for (const dt of [1e-3, 1, 1e6, 1e12]) {
      const u = await heat(problem, { dt, scheme, capacity: 2, initial, precision }, 3, 4 / dt);
      expect(Math.abs(mean(u) - mean(initial) - 6), `${scheme} ${dt}`).toBeLessThan(precision === 'f32' ? 1e-5 : 1e-11);
    }
  }
});

test('f32 stays accurate over many short steps', async () => {
  const options = { dt: 2e-5, scheme: 'crank-nicolson', initial: (x, y) => sin(PI * x) * sin(PI * y) };
  const problem = { grid: { size: [9, 9] } };
  const rate = 4e-5 * (8 * sin(PI / 16)) ** 2 * 2;
  const expected = (await heat(problem, options, 0)).map((value) => value * exp(-1000 * 2 * Math.atanh(rate)));
  expect(relativeError(await heat(problem, { ...options, precision: 'f32' }, 1000), expected)).toBeLessThan(3e-6);
});

test.each(['tr-bdf2', 'crank-nicolson', 'implicit-euler', 'adi', 'explicit'])(
  'by %s, changes below the rounding of an f32 state add up',
  async (scheme) => {
    const options = { dt: 1e-5, scheme, initial: 300, precision: 'f32' };
    const u = await heat({ grid: { size: [3, 3] }, boundary: INSULATED }, options, 60, 1);
    for (const value of u) expect(Math.abs(value - 300.0006)).toBeLessThan(4e-5);
  },
);
