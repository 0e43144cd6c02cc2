import { createPlateSolver, createWaveStepper } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';

const { PI, sin, cos } = Math;
const context = await cpuContext();

test('a simply supported plate swings at the frequency of its mode', async () => {
  const problem = { grid: { size: [17, 17] }, edges: 'simply-supported', rigidity: 8 };
  const options = { dt: 2e-3, density: 2, initial: (x, y) => sin(PI * x) * sin(PI * y) };
  const plate = await owned(createWaveStepper(context, problem, options));
  const { solution: start } = await plate.advance(0);
  const { solution, status } = await plate.advance(30);
  // ω = 2π²·√(D / density), as the grid and then the scheme see it.
  const omega = 2 * (32 * sin(PI / 32)) ** 2 * 2;
  const amplitude = cos(30 * 2 * Math.atan(omega * 1e-3));
  expect(status).toBe('converged');
  expect(
    relativeError(
      solution,
      start.map((value) => amplitude * value),
    ),
  ).toBeLessThan(1e-6);
});

const OUTLINE = { grid: { size: [9, 9] }, edges: 'free', rigidity: 1, cutout: (x, y) => x > 0.55 && y > 0.55 };

test('a free plate with an inner corner falls as a rigid body, against its damping', async () => {
  const options = { dt: 0.1, density: 2, damping: 1, precision: 'df64' };
  const plate = await owned(createWaveStepper(context, OUTLINE, options));
  const { velocity, status } = await plate.advance(5, { source: 6 });
  const speed = 3 * (1 - (0.95 / 1.05) ** 5);
  expect(status).toBe('converged');
  for (const at of [0, 8, 40, 72]) expect(velocity[at]).toBeCloseTo(speed, 10);
});

test('a plate on columns between the points rests under the load that bent it, also after an update', async () => {
  const supports = [
    [0.1, 0.07],
    [0.93, 0.2],
    [0.21, 0.9],
  ].map(([x, y]) => ({ x, y }));
  const load = (x, y) => 1 + x - y;
  const solver = await owned(createPlateSolver(context, { ...OUTLINE, supports }, { precision: 'f64' }));
  const { solution: initial } = await solver.solve(load);
  const plate = await owned(createWaveStepper(context, OUTLINE, { dt: 0.01, initial, precision: 'f64' }));
  await plate.update({ supports });
  expect(relativeError((await plate.advance(5, { source: load })).solution, initial)).toBeLessThan(1e-10);
  expect(relativeError((await plate.advance(5)).solution, initial)).toBeGreaterThan(0.01);
});
