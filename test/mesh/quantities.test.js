import { createMeshSolver, findModes } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { polynomial } from './behaviour.js';
import { atNodes, discMesh, held, squareMesh } from './meshes.js';

const context = await cpuContext();
const solverOf = (problem) => owned(createMeshSolver(context, problem, { precision: 'df64' }));

test.for([1, 2])('the quantities of a polynomial of order %i are exact', async (order) => {
  const { problem, exact, slopeX, slopeY } = polynomial(order);
  const solver = await solverOf(problem);
  const u = atNodes(solver, exact);
  const { x, y } = await solver.gradient(u);
  expect(relativeError(x, atNodes(solver, slopeX))).toBeLessThan(1e-13);
  expect(relativeError(y, atNodes(solver, slopeY))).toBeLessThan(1e-13);
  expect(await solver.integrate(u)).toBeCloseTo(0.5 + ((order - 1) * 7) / 12, 14);
  expect(await solver.integrate({ west: (x, y) => x * y ** 4, east: 2 })).toBeCloseTo(1 + 1 / 40, 14);
  const places = Array.from({ length: 200 }, (_, n) => [(n % 13) / 12, (n * 0.618) % 1]);
  expect(
    relativeError(
      await solver.sample(u, places),
      places.map((place) => exact(...place)),
    ),
  ).toBeLessThan(1e-14);
});

test.for([1, 2])('held edges that meet each get their own flux, at order %i', async (order) => {
  const exact = (x, y) => 2 * x - 3 * y + (order - 1) * (x * x + x * y);
  const rhs = -10 * (order - 1);
  const solver = await solverOf({ mesh: squareMesh(4, { jitter: 0.2 }), order, coefficient: 5, boundary: held(exact) });
  const { solution } = await solver.solve(rhs);
  const expected = order === 1 ? [-10, 10, 15, -15] : [-12.5, 22.5, 12.5, -12.5];
  for (const [n, edge] of ['left', 'right', 'bottom', 'top'].entries()) {
    expect(await solver.flux(solution, edge, rhs), edge).toBeCloseTo(expected[n], 11);
  }
});

test.for([1, 2])('all fluxes balance the sources, at order %i', async (order) => {
  const boundary = {
    left: held((x, y) => Math.sin(5 * y)),
    middle: held(3),
    top: { type: 'robin', alpha: (x) => 1 + x, value: (x) => Math.exp(x) },
    right: { type: 'neumann', value: (x, y) => y },
    default: held(-1),
  };
  const coefficient = { west: (x, y) => 1 + x * y, east: 100 };
  const solver = await solverOf({ mesh: squareMesh(10, { jitter: 0.2 }), order, coefficient, reaction: 2, boundary });
  const rhs = { west: (x, y) => Math.cos(9 * x * y), east: -4 };
  const { solution } = await solver.solve(rhs);
  const fluxes = await Promise.all(Object.keys(boundary).map((edge) => solver.flux(solution, edge, rhs)));
  const sources = 2 * (await solver.integrate(solution)) - (await solver.integrate(rhs));
  expect(Math.abs(fluxes.reduce((sum, flux) => sum + flux) - sources)).toBeLessThan(1e-10);
  expect(fluxes[3]).toBeCloseTo(0.5, 14);
  expect(await solver.flux(solution, 'bottom', rhs)).toBeCloseTo(fluxes[4], 12);
});

test('points are found in a mesh that is graded over twelve decades, but not in its hole', async () => {
  const mesh = squareMesh(24, {
    map: (x, y) => [x ** 9, y ** 9],
    keep: (x, y) => Math.max(x, y) < 23 / 24 || x + y < 1.9,
  });
  const solver = await solverOf({ mesh, boundary: { left: held(0) } });
  const u = atNodes(solver, (x, y) => x + 2 * y);
  const sizes = [1e-13, 1e-9, 1e-4, 0.5];
  const values = await solver.sample(
    u,
    sizes.map((size) => [size, size]),
  );
  sizes.forEach((size, n) => expect(values[n] / size).toBeCloseTo(3, 10));
  await expect(solver.sample(u, [[0.9, 0.9]])).rejects.toThrow('points[0], (0.9, 0.9), is outside the mesh');
});

test('the modes of a disc', async () => {
  const problem = { mesh: discMesh(20), order: 2, boundary: held(7) };
  const { values, vectors, converged } = await findModes(context, problem, { count: 6, precision: 'f64' });
  // The polygon of 80 sides lacks a thousandth of the disc's area.
  const area = await (await solverOf(problem)).integrate(1);
  [5.783186, 14.681971, 14.681971, 26.374616, 26.374616, 30.471262].forEach((exact, n) =>
    expect((values[n] * area) / Math.PI / exact).toBeCloseTo(1, 3),
  );
  expect([converged, vectors[0].length, vectors[0][0]]).toEqual([true, 41 ** 2, 0]);
});

test('the modes of an L, on a mesh that is graded toward its corner', async () => {
  const grade = (t) => (2 * t - 1) * Math.abs(2 * t - 1) ** 1.5;
  const mesh = squareMesh(20, { map: (x, y) => [grade(x), grade(y)], keep: (x, y) => x < 0.5 || y < 0.5 });
  const { values } = await findModes(context, { mesh, order: 2, boundary: held(0) }, { count: 5 });
  [9.6397238, 15.197252, 19.739209, 29.521481, 31.912636].forEach((exact, n) => {
    expect(values[n] / exact).toBeGreaterThan(1);
    expect(values[n] / exact).toBeLessThan(1.003);
  });
});

test('a free membrane has λ = 0, a density by region, and modes near a given λ', async () => {
  const problem = { mesh: squareMesh(8), order: 2 };
  const { values, vectors } = await findModes(context, problem, { count: 2, density: { west: 4, east: 4 } });
  expect(values[0]).toBe(0);
  expect(values[1]).toBeCloseTo(Math.PI ** 2 / 4, 3);
  expect(vectors[0][40]).toBeCloseTo(0.5, 5);
  expect((await findModes(context, problem, { count: 1, near: 20 })).values[0]).toBeCloseTo(2 * Math.PI ** 2, 1.5);
});
