import { describe, expect, test } from 'vitest';
import { randomProblem } from '../discretisation/random-problems.js';
import { failureOf, randomValues, seededRandom } from '../support/numbers.js';
import { balanceOf, ordersOf, positionsOf, SIDES, solverOf, worst } from './measures.js';

const { PI, sin, cos, exp } = Math;
const random = seededRandom(3);
const scattered = [...Array.from({ length: 200 }, () => [random(), random()]), [0, 0], [1, 0.3], [0.001, 0.999]];

describe.each(['node', 'cell'])('on a %s grid', (centering) => {
  // u = eˣ·sin(2y + 1), with k = 1 + x.
  const exact = (x, y) => exp(x) * sin(2 * y + 1);
  const slopeY = (x, y) => 2 * exp(x) * cos(2 * y + 1);
  const rhs = (x, y) => (2 + 3 * x) * exact(x, y);
  const across = (cos(1) - cos(3)) / 2;
  const fluxes = [-across, 2 * Math.E * across, -2 * Math.E * cos(1), 2 * Math.E * cos(3)];
  const held = { type: 'dirichlet', value: exact };

  test.each([
    ['held', held],
    [
      'mixed',
      {
        default: held,
        xMax: { type: 'robin', alpha: 3, value: (x, y) => 5 * exact(x, y) },
        yMin: { type: 'neumann', value: (x, y) => -(1 + x) * slopeY(x, y) },
      },
    ],
  ])('every quantity is of second order up to %s sides', async (_, boundary) => {
    const orders = await ordersOf([16, 32], async (n) => {
      const grid = { size: [n, 1.5 * n], centering };
      const solver = await solverOf({ grid, boundary, coefficient: (x) => 1 + x });
      const { solution } = await solver.solve(rhs);
      const { x, y } = await solver.gradient(solution);
      // A cell grid's own error is not smooth in the corners.
      const away = (at) => centering === 'node' || at.some((x) => Math.abs(x - 0.5) < 0.3);
      const slips = positionsOf(grid).map((at, i) => away(at) * Math.hypot(x[i] - exact(...at), y[i] - slopeY(...at)));
      const errors = { gradient: worst(slips), integral: (await solver.integrate(exact)) - (Math.E - 1) * across };
      for (const order of ['linear', 'cubic']) {
        const values = await solver.sample(solution, scattered, { order });
        errors[order] = worst(values.map((value, n) => value - exact(...scattered[n])));
      }
      for (const [n, flux] of fluxes.entries()) errors[SIDES[n]] = (await solver.flux(solution, SIDES[n], rhs)) - flux;
      return errors;
    });
    expect(orders.filter(([, order]) => !(order > 1.7))).toEqual([]);
  });

  test('samples and gradients of polynomials are exact in 3D, and samples at the points are the values', async () => {
    const grid = { size: [6, 5, 7], centering, domain: [0, 1, 2].map((min) => [min - 1, 2 * min]) };
    const solver = await solverOf({ grid, boundary: { type: 'neumann' } });
    const points = positionsOf(grid);
    const between = scattered.map(([s, t]) => [-s, 2 * t, 1 + 3 * s * t]);
    for (const [order, u] of [
      ['linear', (x, y, z) => x * y * z - y],
      ['cubic', (x, y, z) => x ** 3 * y - y ** 3 + z ** 3 * x * x],
    ]) {
      const values = points.map((at) => u(...at));
      expect([...(await solver.sample(values, points, { order }))]).toEqual(values.map((value) => value + 0));
      const found = await solver.sample(values, between, { order });
      expect(worst(found.map((value, n) => value - u(...between[n])))).toBeLessThan(1e-12);
    }
    const { x, y, z } = await solver.gradient(points.map(([x, y, z]) => x * x + y * z));
    expect(worst(points.flatMap((at, i) => [x[i] - 2 * at[0], y[i] - at[2], z[i] - at[1]]))).toBeLessThan(1e-12);
  });

  test('a periodic axis wraps', async () => {
    const solver = await solverOf({ grid: { size: [64], centering }, boundary: { type: 'periodic' }, reaction: 1 });
    const source = (x) => (1 + 4 * PI * PI) * sin(2 * PI * x + 1);
    const { solution } = await solver.solve(source);
    const ends = await solver.sample(solution, [[0], [1], [0.999]]);
    [0, 0, -0.001].forEach((x, n) => expect(ends[n]).toBeCloseTo(sin(2 * PI * x + 1), 2));
    expect(ends[0]).toBeCloseTo(ends[1], 14);
    expect(await solver.flux(solution, 'xMax', source)).toBeCloseTo(2 * PI * cos(1), 2);
    expect(await solver.flux(solution, 'xMin', source)).toBeCloseTo(-2 * PI * cos(1), 2);
  });
});

test('all fluxes balance the sources, on problems of every kind', async () => {
  for (let seed = 0; seed < 90; seed++) {
    const { problem, rhs } = randomProblem(seed);
    const points = problem.grid.size.reduce((a, b) => a * b);
    const absorbing = { ...problem, reaction: randomValues(points, seed).map((c) => c + 1.1) };
    const solver = await solverOf(absorbing);
    const { leftover } = await balanceOf(solver, absorbing, rhs, (await solver.solve(rhs)).solution);
    expect(Math.abs(leftover), `seed ${seed}`).toBeLessThan(1e-11);
  }
});

test('a cell grid has a held side’s value on the side', async () => {
  const solver = await solverOf({
    grid: { size: [8, 8], centering: 'cell' },
    boundary: { type: 'dirichlet', value: 2 },
  });
  const onSides = [0, 0.02, 0.4, 1].flatMap((t) =>
    [0, 1].flatMap((end) => [
      [t, end],
      [end, t],
    ]),
  );
  const values = await solver.sample((await solver.solve(30)).solution, onSides);
  expect(worst(values.map((value) => value - 2))).toBeLessThan(1e-14);
});

test.each([1.05, 10, 1e6])('layers with k in the ratio %f have each its own slope', async (ratio) => {
  const grid = { size: [10, 6], centering: 'cell' };
  const flow = 1 / (0.4 + 0.6 / ratio);
  const exact = (x) => flow * (x < 0.4 ? x : 0.4 + (x - 0.4) / ratio);
  const boundary = { default: { type: 'neumann' }, xMin: { type: 'dirichlet' }, xMax: { type: 'dirichlet', value: 1 } };
  const solver = await solverOf({ grid, boundary, coefficient: (x) => (x < 0.4 ? 1 : ratio) });
  const { solution } = await solver.solve(0);
  const { x } = await solver.gradient(solution);
  expect(worst(positionsOf(grid).map(([at], i) => (x[i] * (at < 0.4 ? 1 : ratio)) / flow - 1))).toBeLessThan(1e-7);
  for (const order of ['linear', 'cubic']) {
    const values = await solver.sample(solution, scattered, { order });
    expect(worst(values.map((value, n) => value - exact(scattered[n][0])))).toBeLessThan(1e-10);
  }
  expect(await solver.flux(solution, 'xMax')).toBeCloseTo(flow, 7);
});

test('nothing is read from a solid or from beyond it, and an electrode’s kink is kept', async () => {
  // A plate at x = 0.25, a wall one point thick at 0.5, and a thick electrode from 0.85.
  const grid = { size: [21, 9] };
  const near = (x, at) => Math.abs(x - at) < 0.01;
  const exact = (x) => (x < 0.5 ? Math.min(1, 4 * x) : 3);
  const solver = await solverOf({
    grid,
    boundary: { default: { type: 'neumann' }, xMin: { type: 'dirichlet' } },
    fixed: { where: (x) => near(x, 0.25) || x > 0.84, value: exact },
    solid: (x) => near(x, 0.5),
  });
  const points = positionsOf(grid);
  const solution = (await solver.solve(0)).solution.map((u, i) => (near(points[i][0], 0.5) ? NaN : u));
  const { x, y } = await solver.gradient(solution);
  const slope = (at) => (near(at, 0.25) ? 2 : at < 0.25 ? 4 : 0);
  expect(worst(points.flatMap(([at], i) => [x[i] - slope(at), y[i]]))).toBeLessThan(1e-10);
  const wet = [...scattered.filter(([x]) => Math.abs(x - 0.5) > 0.025), [0.475, 0.3], [0.525, 0.3]];
  const values = await solver.sample(solution, wet);
  expect(worst(values.map((value, n) => value - exact(wet[n][0])))).toBeLessThan(1e-10);
  expect(await solver.flux(solution, 'fixed')).toBeCloseTo(4, 10);
  expect(await solver.integrate(solution.map((u) => 1 + 0 * u))).toBeCloseTo(0.95, 12);
  expect(await solver.sample((await solver.solve(0)).solution, [[0.51, 0.3]])).toEqual(Float64Array.of(0));
});

test('calls take their turn, and keep the arrays as they were given', async () => {
  const solver = await solverOf({ grid: { size: [5] } });
  const u = Float64Array.of(0, 1, 2, 3, 4);
  const calls = [solver.flux(u, 'xMax'), solver.update({ coefficient: 3 }), solver.flux(u, 'xMax')];
  u.fill(0);
  expect(await Promise.all(calls)).toEqual([4, undefined, 12]);
  solver.destroy();
  expect((await failureOf(solver.gradient(u))).code).toBe('destroyed');
});

const zeros = new Float32Array(25);
test.each([
  [(solver) => solver.sample(zeros, [[0.5, 1.0001]]), /points\[0\] is \[0.5, 1.0001\].*outside.*\[0, 1\] × \[0, 1\]/],
  [(solver) => solver.sample(zeros, [[0.5]]), /2D domain/],
  [(solver) => solver.sample(zeros, [0.5, 0.5]), /points\[0\] must be an array/],
  [(solver) => solver.sample(zeros, [[0.5, NaN]]), /points\[0\]\[1\]/],
  [(solver) => solver.sample(zeros, [], { order: 3 }), /'linear', 'cubic'/],
  [(solver) => solver.gradient({ solution: zeros }), /solution must be an array of 25/],
  [(solver) => solver.gradient(zeros.with(7, NaN)), /solution is NaN at point \(2, 1\)/],
  [(solver) => solver.flux(zeros, 'zMin'), /'yMax', 'fixed'/],
  [(solver) => solver.flux(zeros, { shape: 0 }), /through/],
  [(solver) => solver.flux(zeros, 'xMin', [1, 2]), /rhs has length 2/],
  [(solver) => solver.integrate(), /field must be/],
])('bad input %# is refused', async (call, message) => {
  const error = await failureOf(call(await solverOf({ grid: { size: [5, 5] } })));
  expect([error.code, error.message]).toEqual(['invalid-input', expect.stringMatching(message)]);
});
