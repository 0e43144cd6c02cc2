import { expect, test } from 'vitest';
import { assemble, createWaveStepper, findModes } from '../../src/index.js';
import { multiply } from '../sparse/matrices.js';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { deviation, edges, square } from './cases.js';

const [density, dt, precision] = [3, 0.02, 'f64'];
const problem = { grid: square(11), edges: edges('CFFF'), rigidity: 2, supports: [{ x: 0.83, y: 0.27 }] };

test('a propped cantilever rings at the frequency of its mode', async () => {
  const context = await cpuContext();
  const { values, vectors } = await findModes(context, problem, { count: 1, density, precision });
  const stepper = await owned(createWaveStepper(context, problem, { dt, density, precision, initial: vectors[0] }));
  // Newmark's scheme turns by this angle in a step.
  const amplitude = Math.cos(20 * 2 * Math.atan((Math.sqrt(values[0]) * dt) / 2));
  expect(
    relativeError(
      (await stepper.advance(20)).solution,
      vectors[0].map((w) => amplitude * w),
    ),
  ).toBeLessThan(1e-7);
});

test('a struck plate keeps its energy', async () => {
  const velocity = (x, y) => Math.exp(-30 * ((x - 0.6) ** 2 + (y - 0.8) ** 2));
  const stepper = await owned(createWaveStepper(await cpuContext(), problem, { dt, density, precision, velocity }));
  const { matrix, indices } = assemble(problem, 0);
  const masses = assemble({ ...problem, supports: [] }, density).rhs;
  const energyAfter = async (steps) => {
    const { solution, velocity } = await stepper.advance(steps);
    const w = Float64Array.from(indices, (at) => solution[at]);
    return multiply(matrix, w).reduce((sum, force, n) => sum + force * w[n] + masses[n] * velocity[indices[n]] ** 2, 0);
  };
  const first = await energyAfter(1);
  expect(deviation(await energyAfter(40), first)).toBeLessThan(1e-9);
});
