import { createNonlinearSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { sinh } from './terms.js';

const context = await cpuContext();
const solverOf = (problem) => owned(createNonlinearSolver(context, problem, { precision: 'f64' }));

test.each(['node', 'cell'])(
  "Gouy and Chapman's layer and its charge are met to second order on %ss",
  async (centering) => {
    const wall = 3;
    const exact = (x) => 4 * Math.atanh(Math.tanh(wall / 4) * Math.exp(-x));
    async function errorsAt(n) {
      const grid = { size: [n + (centering === 'node')], domain: [[0, 4]], centering };
      const solver = await solverOf({ grid, boundary: { type: 'dirichlet', value: exact }, nonlinear: sinh(1) });
      const { solution } = await solver.solve(0);
      const [potential] = await solver.sample(solution, [[1]]);
      return [potential - exact(1), (await solver.flux(solution, 'xMin')) - 2 * Math.sinh(wall / 2)];
    }
    const [coarse, fine] = [await errorsAt(128), await errorsAt(256)];
    coarse.forEach((error, n) => expect(Math.log2(error / fine[n])).toBeCloseTo(2, 1));
  },
);

test('the fluxes balance the term and the source, after an update too', async () => {
  const solver = await solverOf({
    grid: { size: [13, 11] },
    boundary: { xMin: { type: 'dirichlet', value: 2 }, yMax: { type: 'robin', alpha: 3, value: 1 } },
    fixed: { where: (x, y) => x === 0.5 && y === 0.5, value: -1 },
    nonlinear: sinh(1),
  });
  for (const k of [1, 20]) {
    await solver.update({ nonlinear: sinh(k) });
    const { solution } = await solver.solve(5);
    const fluxes = await Promise.all(
      ['xMin', 'xMax', 'yMin', 'yMax', 'fixed'].map((part) => solver.flux(solution, part, 5)),
    );
    expect(fluxes.reduce((a, b) => a + b)).toBeCloseTo(
      await solver.integrate(solution.map((u) => k * Math.sinh(u) - 5)),
      11,
    );
  }
});

test.each([
  { type: 'dirichlet', value: 3 },
  { type: 'robin', alpha: 4, value: 9 },
  { type: 'floating', flux: 5 },
])('they balance round a $type ring too', async (condition) => {
  const solver = await solverOf({
    grid: { size: [13, 13], coordinates: 'cylindrical' },
    boundary: { type: 'neumann' },
    shapes: [{ distance: (r, z) => Math.hypot(r - 0.47, z - 0.52) - 0.23, condition }],
    nonlinear: sinh(10),
  });
  const { solution } = await solver.solve(2);
  const taken = await solver.integrate(solution.map((u) => 10 * Math.sinh(u) - 2));
  expect(await solver.flux(solution, { shape: 0 }, 2)).toBeCloseTo(taken, 10);
});
