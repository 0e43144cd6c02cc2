import { createHeatStepper, createPoissonSolver, createWaveStepper } from 'gridsolve';
import { expect, test } from 'vitest';
import { ordersOf, positionsOf, worst } from '../quantities/measures.js';
import { besselJ0 } from '../eigen/bessel.js';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';

const { hypot, PI, sin } = Math;
const context = await cpuContext();
const INSULATED = { type: 'neumann' };
const radius = (x, y) => hypot(x - 0.51, y - 0.48);
const disc = (cx, cy, r) => (x, y) => hypot(x - cx, y - cy) - r;
const drum = (condition) => [{ distance: (x, y) => 0.4 - radius(x, y), condition }];
const start = (create, problem, options) => owned(create(context, problem, { precision: 'f64', ...options }));
const floating = { distance: disc(0.4, 0.5, 0.15), condition: { type: 'floating', flux: 0.5 } };

test.each(['tr-bdf2', 'crank-nicolson', 'explicit'])('%s heats a cylinder with second order', async (scheme) => {
  const exact = (r, z, _, t) => besselJ0(2.404825558 * r) * sin(PI * z) * t;
  const source = (r, z, _, t) => exact(r, z, 0, 1 + (2.404825558 ** 2 + PI * PI) * t);
  const [[, order]] = await ordersOf([6, 12], async (n) => {
    const grid = { size: [n + 1, n + 1], coordinates: 'cylindrical' };
    const steps = scheme === 'explicit' ? (n * n) / 2 : 3;
    const stepper = await start(createHeatStepper, { grid }, { dt: 0.05 / steps, scheme });
    const { solution } = await stepper.advance(steps, { source });
    return { error: worst(positionsOf(grid).map((at, i) => solution[i] - exact(...at, 0, 0.05))) };
  });
  expect(order).toBeGreaterThan(1.8);
});

test.each([
  ['tr-bdf2', 1e-3],
  ['crank-nicolson', 1e-3],
  ['implicit-euler', 10],
])('%s keeps account of the heat round insulated and floating shapes', async (scheme, dt) => {
  const problem = {
    grid: { size: [21, 21], coordinates: 'cylindrical' },
    boundary: INSULATED,
    shapes: [floating, { distance: disc(0.8, 0.3, 0.17), condition: INSULATED }],
  };
  const [capacity, initial] = [2, (x, y) => x + y * y];
  const stepper = await start(createHeatStepper, problem, { dt, scheme, capacity, initial });
  const { solution, time } = await stepper.advance(5, { source: 3 });
  const solver = await start(createPoissonSolver, problem);
  const gained = capacity * ((await solver.integrate(solution)) - (await solver.integrate(initial)));
  expect(gained / time).toBeCloseTo(0.5 + (await solver.integrate(3)), 9);
});

test('values on shapes follow the time', async () => {
  // u = (x² + y²)/4 + t.
  const exact = (x, y, z, t) => (x * x + y * y) / 4 + t;
  const inward = (x, y) => -(x * (x - 0.7) + y * (y - 0.7)) / 2 / hypot(x - 0.7, y - 0.7);
  const shapes = [
    { distance: disc(0.3, 0.3, 0.15), condition: { type: 'dirichlet', value: exact } },
    {
      distance: disc(0.7, 0.7, 0.15),
      condition: { type: 'robin', alpha: 5, value: (x, y, z, t) => inward(x, y) + 5 * exact(x, y, z, t) },
    },
  ];
  const problem = { grid: { size: [25, 25] }, boundary: { type: 'dirichlet', value: exact }, shapes };
  const stepper = await start(createHeatStepper, problem, { dt: 0.1, initial: (x, y) => exact(x, y, 0, 0) });
  const { solution } = await stepper.advance(5);
  const expected = positionsOf(problem.grid).map((at) => (shapes[1].distance(...at) < 0 ? 0 : exact(...at, 0, 0.5)));
  expect(relativeError(solution, expected)).toBeLessThan(5e-4);
});

test('update changes a shape’s values, or moves it', async () => {
  const grid = { size: [21, 21] };
  const stepper = await start(createHeatStepper, { grid, shapes: [floating] }, { dt: 1e9, scheme: 'implicit-euler' });
  const condition = { type: 'floating', flux: -2 };
  const moved = [{ distance: disc(0.6, 0.6, 0.2), condition: { type: 'neumann', value: 1 } }];
  for (const [shapes, whole] of [[[{ condition }], [{ ...floating, condition }]], [moved, moved], []]) {
    await stepper.update({ shapes });
    const steady = await (await start(createPoissonSolver, { grid, shapes: whole })).solve(1);
    expect(relativeError((await stepper.advance(1, { source: 1 })).solution, steady.solution)).toBeLessThan(1e-8);
  }
});

test.each([
  ['a wave', createWaveStepper, {}],
  ['crank-nicolson', createHeatStepper, { scheme: 'crank-nicolson' }],
])('a floating body does not ring in %s', async (_, create, options) => {
  // The body stands midway between two walls, and moves with them.
  const slab = { distance: (x) => Math.abs(x - 0.5) - 0.12, condition: { type: 'floating' } };
  const problem = { grid: { size: [21] }, boundary: INSULATED, shapes: [slab] };
  const stepper = await start(create, problem, {
    dt: 0.01,
    initial: (x) => (slab.distance(x) < 0 ? -7 : 1),
    ...options,
  });
  expect((await stepper.advance(0)).solution[10]).toBeCloseTo(1, 12);
  await stepper.update({ shapes: [{ condition: { type: 'floating', flux: 1 } }] });
  for (const steps of [1, 1, 50]) {
    const { solution, velocity } = await stepper.advance(steps);
    expect((solution[10] - solution[7]) / 0.03).toBeCloseTo(0.5, 9);
    if (velocity) expect(velocity[10]).toBeCloseTo(velocity[7], 9);
  }
});

test.each([
  ['explicit', drum(INSULATED), /no heat capacity.*'tr-bdf2'/],
  ['explicit', [floating], /no heat capacity/],
  ['explicit', drum({ type: 'dirichlet' }), /largest dt that works/],
  ['adi', [floating], /has shapes. Use 'tr-bdf2'/],
])('%s is refused where it cannot work (%#)', async (scheme, shapes, message) => {
  const failure = failureOf(createHeatStepper(context, { grid: { size: [17, 17] }, shapes }, { dt: 9e-4, scheme }));
  expect((await failure).message).toMatch(message);
});
