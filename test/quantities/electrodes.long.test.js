import { expect, test } from 'vitest';
import { balanceOf, disc, held, positionsOf, solverOf, worst } from './measures.js';

const { PI, log, hypot } = Math;

test('a coaxial cable has its capacitance, and a peak field that improves with h', async () => {
  const shapes = [
    { distance: disc(0.5, 0.5, 0.1), condition: held(1) },
    { distance: (x, y) => -disc(0.5, 0.5, 0.45)(x, y), condition: held(0) },
  ];
  const errors = [];
  for (const n of [65, 129, 257]) {
    const solver = await solverOf({ grid: { size: [n, n] }, shapes }, 'f32');
    const { solution } = await solver.solve(0);
    const { x, y } = await solver.gradient(solution);
    const charge = await solver.flux(solution, { shape: 0 });
    expect((await solver.flux(solution, { shape: 1 })) / charge).toBeCloseTo(-1, 4);
    errors.push({
      capacitance: Math.abs((charge * log(4.5)) / (2 * PI) - 1),
      peak: Math.abs(worst(x.map((slope, i) => hypot(slope, y[i]))) * 0.1 * log(4.5) - 1),
    });
  }
  expect(errors[2].capacitance).toBeLessThan(2e-4);
  expect(errors[2].peak).toBeLessThan(0.01);
  expect(errors[2].peak).toBeLessThan(errors[1].peak);
  expect(errors[1].peak).toBeLessThan(errors[0].peak);
});

test('a charged sphere has its charge and field, on a cylindrical grid and in 3D', async () => {
  const potential = (r) => 0.3 / r;
  for (const grid of [
    { size: [33, 65], domain: [0, -1].map((min) => [min, 1]), coordinates: 'cylindrical' },
    { size: [20, 20, 20], domain: [0, 1, 2].map(() => [-0.6, 0.6]), centering: 'cell' },
  ]) {
    const solver = await solverOf({
      grid,
      boundary: held((...at) => potential(hypot(...at))),
      shapes: [{ distance: (...at) => hypot(...at) - 0.3, condition: { type: 'floating', flux: 1.2 * PI } }],
    });
    const { solution } = await solver.solve(0);
    const { fluxes, leftover } = await balanceOf(solver, { grid, shapes: [0] }, 0, solution);
    expect([fluxes.at(-1), leftover]).toEqual([expect.closeTo(1.2 * PI, 10), expect.closeTo(0, 10)]);
    const box = grid.coordinates ? 2 * PI : 1.2 ** 3;
    expect((box - (await solver.integrate(1))) / ((4 / 3) * PI * 0.3 ** 3)).toBeCloseTo(1, 1);
    const radii = [0.1, 0.3, 0.32];
    const values = await solver.sample(
      solution,
      radii.map((r) => [0, r, 0].slice(0, grid.size.length)),
    );
    radii.forEach((r, n) => expect(values[n] / potential(Math.max(r, 0.3))).toBeCloseTo(1, 1.7));
    // The radius is 10 spacings on the one grid, and 5 on the other.
    const { y } = await solver.gradient(solution);
    const field = (at) => (hypot(...at) < 0.3 ? 0 : (-0.3 * at[1]) / hypot(...at) ** 3);
    expect(worst(positionsOf(grid).map((at, i) => y[i] - field(at))) * 0.3).toBeLessThan(
      grid.coordinates ? 0.04 : 0.12,
    );
  }
});
