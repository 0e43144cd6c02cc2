import { describe, expect, test } from 'vitest';
import { failureOf, seededRandom } from '../support/numbers.js';
import { balanceOf, disc, held, ordersOf, positionsOf, solverOf, worst } from './measures.js';

const { PI, sin, cos, exp, hypot } = Math;
const slow = (orders, least) => orders.filter(([, order]) => !(order > least));

test('Schwarz and Köckler’s Example 10.5', async () => {
  const solver = await solverOf({
    grid: { size: [65, 65], spacing: 2 / 64 },
    boundary: { default: { type: 'neumann' }, yMax: held(0) },
    shapes: [
      { distance: (x, y) => y - x, condition: { type: 'neumann' } },
      { distance: disc(0, 0, 1), condition: { type: 'robin', alpha: 2, value: -1 } },
    ],
  });
  const points = [0, 1].flatMap((x) => [1, 4 / 3].map((y) => [x, y]));
  const values = await solver.sample((await solver.solve(2)).solution, points);
  [0.10954, 0.34494, 0.45782, 0.46971].forEach((value, n) => expect(values[n]).toBeCloseTo(value, 3));
});

test('samples in the hairline between two conductors stay in range', async () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 6; trial++) {
    const [angle, x, y] = [PI * random(), 0.5 + random() / 50, 0.5 + random() / 50];
    const shapes = [held(1), held(-1)].map((condition, n) => {
      const towards = n ? -0.2 : 0.2;
      return { distance: disc(x + towards * cos(angle), y + towards * sin(angle), 0.2), condition };
    });
    const solver = await solverOf({ grid: { size: [21, 21] }, shapes });
    const tangent = Array.from({ length: 40 }, (_, n) => (n - 19.5) / 150);
    const points = tangent.map((t) => [x - t * sin(angle), y + t * cos(angle)]);
    expect(worst(await solver.sample((await solver.solve(0)).solution, points))).toBeLessThan(1.2);
  }
});

describe.each(['node', 'cell'])('round a disc on a %s grid', (centering) => {
  const [cx, cy, R] = [0.47, 0.52, 0.23];
  const distance = disc(cx, cy, R);
  // u = eˣ·cos y + r², whose flux into the disc is −4πR².
  const exact = (x, y) => exp(x) * cos(y) + (x - cx) ** 2 + (y - cy) ** 2;
  const slopes = (x, y) => [exp(x) * cos(y) + 2 * (x - cx), 2 * (y - cy) - exp(x) * sin(y)];
  const inward = (x, y) => -(slopes(x, y)[0] * (x - cx) + slopes(x, y)[1] * (y - cy)) / hypot(x - cx, y - cy);
  const near = Array.from({ length: 90 }, (_, n) => [cos, sin].map((f, a) => [cx, cy][a] + (R + (n % 3) / 200) * f(n)));

  test.each([
    held(exact),
    { type: 'neumann', value: inward },
    { type: 'robin', alpha: 3, value: (x, y) => inward(x, y) + 3 * exact(x, y) },
  ])('a $type surface keeps the order, and nothing inside is read', async (condition) => {
    const orders = await ordersOf([16, 48], async (n) => {
      const grid = { size: [n, n], centering };
      const problem = { grid, boundary: held(exact), shapes: [{ distance, condition }] };
      const solver = await solverOf(problem);
      const points = positionsOf(grid);
      const poisoned = (values) => values.map((value, i) => (distance(...points[i]) < 0 ? NaN : value));
      const solution = poisoned((await solver.solve(-4)).solution);
      const { fluxes, leftover } = await balanceOf(solver, problem, poisoned(points.map(() => -4)), solution);
      expect(Math.abs(leftover)).toBeLessThan(1e-10);
      const slipOf = ({ x, y }) =>
        worst(
          points.map((at, i) => {
            if (distance(...at) < 0) return hypot(x[i], y[i]);
            return distance(...at) > 0.1 ? 0 : hypot(x[i] - slopes(...at)[0], y[i] - slopes(...at)[1]);
          }),
        );
      const missOf = (values) => worst(values.map((value, n) => value - exact(...near[n])));
      // The solution's own error is of second order, but rough beside the surface, so a slope may lose an order to it.
      const own = worst(points.map((at, i) => solution[i] - exact(...at) || 0));
      expect(own).toBeLessThan(1 / n ** 2);
      expect(missOf(await solver.sample(solution, near))).toBeLessThan(2 * own);
      expect(slipOf(await solver.gradient(solution))).toBeLessThan(2 * own * n);
      const smooth = poisoned(points.map((at) => exact(...at)));
      return {
        flux: Math.abs(fluxes.at(-1) + 4 * PI * R * R),
        area: (await solver.integrate(1)) - (1 - PI * R * R),
        sample: missOf(await solver.sample(smooth, near)),
        gradient: slipOf(await solver.gradient(smooth)),
      };
    });
    expect(slow(orders, 1.6)).toEqual([]);
  });
});

test.each([1e-9, 0, 1e-3])('a cut of %f of a cell throws nothing in f32', async (cut) => {
  const wall = 0.25 - cut / 16;
  const grid = { size: [17, 5] };
  const solver = await solverOf(
    {
      grid,
      boundary: { default: { type: 'neumann' }, xMax: held(300 + 1 - wall) },
      shapes: [{ distance: (x) => x - wall, condition: held(300) }],
    },
    'f32',
  );
  const { solution } = await solver.solve(0);
  const { x } = await solver.gradient(solution);
  expect(worst(positionsOf(grid).map(([at], i) => x[i] - (at >= wall)))).toBeLessThan(2e-3);
  expect(await solver.flux(solution, { shape: 0 })).toBeCloseTo(-1, 2);
  const values = await solver.sample(
    solution,
    [0.1, wall, 0.27].map((at) => [at, 0.4]),
  );
  [300, 300, 300.27 - wall].forEach((value, n) => expect(values[n]).toBeCloseTo(value, 3));
});

test('the fluxes balance where shapes meet sides, masks and one another', async () => {
  const types = ['dirichlet', 'neumann', 'robin', 'floating'];
  for (let seed = 0; seed < 24; seed++) {
    const random = seededRandom(seed);
    const pick = (...choices) => choices[Math.floor(random() * choices.length)];
    const condition = (type) =>
      type === 'floating'
        ? { type, flux: 0.7 }
        : { type, value: (x, y) => x - y, ...(type === 'robin' && { alpha: 2 }) };
    const ends = pick({ type: 'periodic' }, ...types.slice(0, 3).map(condition));
    const problem = {
      grid: { size: [19, 16], centering: pick('node', 'cell'), coordinates: pick('cartesian', 'cylindrical') },
      boundary: { default: condition(pick(...types.slice(0, 3))), yMin: ends, yMax: ends },
      coefficient: pick(2, (x, y) => 1 + x * y),
      reaction: 1.5,
      fixed: pick(undefined, { where: (x, y) => x > 0.8 && y < 0.3, value: 2 }),
      solid: pick(undefined, (x, y) => x < 0.2 && y > 0.7),
      shapes: [0, 1, 2].map(() => ({
        distance: disc(random(), 0.25 + random() / 2, 0.12 + random() / 10),
        condition: condition(pick(...types)),
      })),
    };
    if (ends.type !== 'periodic') problem.shapes[0].distance = disc(random(), 0.05, 0.2);
    const solver = await solverOf(problem);
    const rhs = (x, y) => 3 + sin(5 * x + y);
    const { leftover } = await balanceOf(solver, problem, rhs, (await solver.solve(rhs)).solution);
    expect(Math.abs(leftover), `seed ${seed}`).toBeLessThan(1e-10);
  }
});

test('a sample is 0 inside an insulator, and an unknown shape is refused', async () => {
  const grid = { size: [17, 17] };
  const distance = positionsOf(grid).map((at) => -disc(0.5, 0.5, 0.4)(...at));
  const solver = await solverOf({ grid, reaction: 1, shapes: [{ distance, condition: { type: 'neumann' } }] });
  const { solution } = await solver.solve(2);
  const values = await solver.sample(
    solution,
    [0.4, 0.41].map((r) => [0.5 + r * cos(1), 0.5 + r * sin(1)]),
  );
  expect([...values]).toEqual([expect.closeTo(2, 10), 0]);
  expect((await failureOf(solver.flux(solution, { shape: 1 }))).message).toMatch(/through.shape.*1 shapes/);
});

test("a floating shape's flux is measured from the solution", async () => {
  const shapes = [
    { distance: (x, y) => Math.hypot(x - 0.5, y - 0.5) - 0.2499, condition: { type: 'floating', flux: 3 } },
  ];
  const solver = await solverOf({ grid: { size: [33, 33] }, shapes });
  const { solution } = await solver.solve(0);
  const doubled = solution.map((value) => 2 * value);
  expect(await solver.flux(solution, { shape: 0 })).toBeCloseTo(3, 10);
  expect(await solver.flux(doubled, { shape: 0 })).toBeCloseTo(6, 10);
});
