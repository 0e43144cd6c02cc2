import fc from 'fast-check';
import { createContext, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { untilAccepted } from '../../examples/lab/bodies.js';
import { presetScene } from '../../examples/lab/presets.js';
import { Fields } from '../../examples/lab/scene.js';

const context = await createContext({ backend: 'cpu' });

async function solve(size, scene) {
  const fields = new Fields(size, scene);
  const solver = await untilAccepted(fields, () => createPoissonSolver(context, fields.problem, { precision: 'f64' }));
  return { fields, solver, ...(await solver.solve(fields.source)) };
}

const mark = (paint, value, radius, from, to = from) => ({ paint, value, radius, from, to });

test("the cable's charge converges at second order", async () => {
  const errors = [];
  for (const size of [32, 128]) {
    const { solver, solution } = await solve(size, presetScene('cable'));
    errors.push(Math.abs(((await solver.flux(solution, { shape: 1 })) * Math.log(4.5)) / (2 * Math.PI) - 1));
  }
  // 0.02 % at 256² is four times that at 128².
  expect(errors[1]).toBeLessThan(Math.min(4 * 2e-4, errors[0] / 12));
});

test('a stroke that is erased, or erased and painted again, leaves no seam', () => {
  const [disc, eraser] = ['electrode', 'erase'].map((paint) => mark(paint, 1, 0.2, [0.5, 0.5]));
  const outline = (...marks) => new Fields(32, { frame: 'grounded', marks }).outline('electrode');
  expect(Math.min(...outline(disc, eraser))).toBeGreaterThan(0.5);
  expect(Math.max(...outline({ ...disc, radius: 1 }, eraser, disc))).toBeLessThan(-0.5);
});

test('the thinnest wall lets nothing through, at any slope', async () => {
  for (let n = 0; n < 12; n++) {
    const wall = mark('wall', 0, 0.001, [0.5 - n * 0.043, 1], [0.5 + n * 0.037, 0]);
    const marks = [mark('electrode', 1, 0.05, [0.1, 0.1]), mark('electrode', 0, 0.05, [0.9, 0.9]), wall];
    const { fields, solver, solution } = await solve(24, { frame: 'insulated', marks });
    expect(fields.bodies.hasSteps).toBe(false);
    expect(await solver.flux(solution, { shape: 0 })).toBeCloseTo(0, 8);
  }
});

test('any drawing is solved, within its held values, and can be sampled', async () => {
  const fraction = fc.oneof(
    fc.constantFrom(0, 0.5, 1),
    fc.nat(1000).map((n) => n / 1000),
  );
  const point = fc.tuple(fraction, fraction);
  const paint = fc.constantFrom(['electrode', 1], ['electrode', -1], ['wall', 0], ['erase', 0], ['material', 1000]);
  const radius = fc.constantFrom(0.001, 0.05, 0.06, 0.12, 0.7);
  const marks = fc.array(
    fc.tuple(paint, radius, point, point).map(([kind, ...rest]) => mark(...kind, ...rest)),
    { maxLength: 8 },
  );
  const scene = fc.record({ frame: fc.constantFrom('grounded', 'insulated'), marks });
  await fc.assert(
    fc.asyncProperty(scene, point, async (scene, place) => {
      const { fields, solver, solution, status } = await solve(20, scene);
      expect(status).toBe('converged');
      expect(Math.max(...solution.map(Math.abs))).toBeLessThan(1 + 1e-6);
      const at = fields.placeToSample(place);
      if (at) expect(Math.abs((await solver.sample(solution, [at]))[0])).toBeLessThan(1.5);
    }),
    { seed: 18, numRuns: 40 },
  );
});
