import { createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';

async function solve(problem, rhs) {
  const solver = await owned(createPoissonSolver(await cpuContext(), problem, { precision: 'f64' }));
  return (await solver.solve(rhs)).solution;
}

// Both have period 1 on every axis, and neither is symmetric about a side.
const TAU = 2 * Math.PI;
const u = (x, y, z) => Math.sin(TAU * x + 0.7) * Math.cos(TAU * y + 0.4) * Math.cos(TAU * z + 0.9) + 0.3;
const k = (x, y, z) => 2 + Math.sin(TAU * (x + y - z) + 0.2);
const c = (x) => 2 + Math.cos(TAU * x);

/** Of fourth order, so that its error is far below the grid's. */
function derivative(f, axis) {
  const h = 1e-3;
  return (...point) => {
    const across = (step) => f(...point.with(axis, point[axis] + step)) - f(...point.with(axis, point[axis] - step));
    return (8 * across(h) - across(2 * h)) / (12 * h);
  };
}

const fluxes = [0, 1, 2].map(
  (axis) =>
    (...point) =>
      k(...point) * derivative(u, axis)(...point),
);

function condition(type, axis, outward) {
  const flux = (...point) => outward * fluxes[axis](...point);
  if (type === 'robin') return { type, alpha: 3, value: (...point) => flux(...point) + 3 * u(...point) };
  return type === 'periodic' ? { type } : { type, value: type === 'dirichlet' ? u : flux };
}

async function errorOf(types, centering, intervals) {
  const dimensions = types.length / 2;
  const size = Array.from({ length: dimensions }, (_, axis) =>
    centering === 'node' && types[2 * axis] !== 'periodic' ? intervals + 1 : intervals,
  );
  const sides = types.map((type, n) => [
    'xyz'[n >> 1] + ['Min', 'Max'][n % 2],
    condition(type, n >> 1, n % 2 ? 1 : -1),
  ]);
  const rhs = (...point) =>
    size.reduce((sum, _, axis) => sum - derivative(fluxes[axis], axis)(...point), c(...point) * u(...point));
  const problem = { grid: { size, centering }, boundary: Object.fromEntries(sides), coefficient: k, reaction: c };
  const [nx, ny = 1] = size;
  return (await solve(problem, rhs)).reduce((largest, value, index) => {
    const at = [index % nx, Math.floor(index / nx) % ny, Math.floor(index / nx / ny)];
    const point = at.map((i, axis) => (axis < dimensions ? (i + (centering === 'cell') / 2) / intervals : 0));
    return Math.max(largest, Math.abs(value - u(...point)));
  }, 0);
}

describe.each(['node', 'cell'])(
  'a manufactured solution with varying k converges at second order on %ss',
  (centering) => {
    test.each([
      ...['dirichlet', 'neumann', 'robin', 'periodic'].flatMap((type) => [
        [[type, type], 128],
        [[type, type, type, type], 32],
      ]),
      [['dirichlet', 'neumann', 'robin', 'dirichlet'], 32],
      [['periodic', 'periodic', 'neumann', 'robin', 'dirichlet', 'neumann'], 12],
    ])('%j', async (types, intervals) => {
      const order = Math.log2(
        (await errorOf(types, centering, intervals)) / (await errorOf(types, centering, 2 * intervals)),
      );
      expect(Math.abs(order - 2)).toBeLessThan(0.15);
    });
  },
);

test('the ring-shaped section of Schwarz and Köckler, Example 10.1, to five digits', async () => {
  const mask = (test) => (x, y) => test(4 * x, 4 * y);
  const outer = mask((i, j) => Math.max(i, j) === 8 || i + j >= 12);
  const inner = mask((i, j) => Math.max(i, j) <= 4 && i + j <= 6);
  const problem = {
    grid: { size: [9, 9], spacing: 0.25 },
    boundary: { xMin: { type: 'neumann' }, yMin: { type: 'neumann' } },
    fixed: { where: (x, y) => outer(x, y) || inner(x, y), value: inner },
  };
  const solution = await solve(problem, 2);
  expect([7, 6, 5].map((j) => Array.from(solution.subarray(9 * j, 9 * j + 6), (value) => +value.toFixed(5)))).toEqual([
    [0.41686, 0.41101, 0.39024, 0.343, 0.24049, 0],
    [0.72044, 0.71193, 0.68195, 0.61628, 0.49398, 0.28682],
    [0.91603, 0.90933, 0.88436, 0.82117, 0.70731, 0.52832],
  ]);
});

test('two materials in series carry the exact flux', async () => {
  const boundary = { xMax: { type: 'dirichlet', value: 1 } };
  const solution = await solve(
    { grid: { size: [10], centering: 'cell' }, boundary, coefficient: (x) => (x < 0.3 ? 1 : 1000) },
    0,
  );
  const flux = 1 / (0.3 + 0.7 / 1000);
  expect(solution[2]).toBeCloseTo(0.25 * flux, 12);
  expect(solution[3]).toBeCloseTo(1 - (0.65 * flux) / 1000, 12);
});

test('solid overrides fixed, which overrides a side; the later axis holds a corner', async () => {
  const held = (value) => ({ type: 'dirichlet', value });
  const problem = {
    grid: { size: [3, 3] },
    boundary: { xMin: held(1), xMax: held(2), yMin: held(3), yMax: { type: 'neumann', value: 9 } },
    fixed: { where: [0, 1, 1, 0, 1, 0, 0, 1, 0], value: 5 },
    solid: (x, y) => x === 1 && y === 0,
  };
  expect([...(await solve(problem, 1))]).toEqual([3, 5, 0, 1, 5, 2, 1, 5, 2]);
});
