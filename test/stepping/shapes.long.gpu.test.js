import { createHeatStepper, createWaveStepper, findModes } from 'gridsolve';
import { expect, test } from 'vitest';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';

const disc = (cx, cy, r) => (x, y) => Math.hypot(x - cx, y - cy) - r;
const problem = {
  grid: { size: [22, 21], coordinates: 'cylindrical' },
  shapes: [
    { distance: disc(0, 0.5, 0.2), condition: { type: 'floating', flux: 0.1 } },
    { distance: disc(0.6, 0.3, 0.15), condition: { type: 'robin', alpha: 2, value: 1 } },
    { distance: disc(0.6, 0.75, 0.12), condition: { type: 'dirichlet', value: 0.5 } },
  ],
};

test.each([
  ['heat', createHeatStepper],
  ['a wave', createWaveStepper],
])('%s round shapes in f32 follows the CPU’s in f64, advanced or recorded', async (_, create) => {
  const context = await gpuContext();
  const { device } = context;
  const options = { dt: 0.01, initial: (x, y) => x * y };
  const stepper = await owned(create(context, problem, options));
  const truth = await owned(create(await cpuContext(), problem, { ...options, precision: 'f64' }));
  const [source, output] = [2, 7].map((value) => bufferOf(device, new Float32Array(22 * 21).fill(value)));
  const [found, expected] = [await stepper.advance(3, { source: 2 }), await truth.advance(3, { source: 2 })];
  expect(found.status).toBe('converged');
  expect(relativeError(found.solution, expected.solution)).toBeLessThan(1e-5);
  if (found.velocity) expect(relativeError(found.velocity, expected.velocity)).toBeLessThan(1e-4);
  submit(device, (encoder) => stepper.encode(encoder, { steps: 2, source, output }));
  const { solution } = await truth.advance(2, { source: 2 });
  expect(relativeError(await readBuffer(device, output), solution)).toBeLessThan(1e-5);
});

test('modes round shapes in f32 are the CPU’s in f64', async () => {
  const found = await findModes(await gpuContext(), problem, { count: 2 });
  const expected = await findModes(await cpuContext(), problem, { count: 2, precision: 'f64' });
  expect(found.status).toBe('converged');
  expect(relativeError(found.values, expected.values)).toBeLessThan(1e-6);
  expect(relativeError(found.vectors[0], expected.vectors[0])).toBeLessThan(1e-4);
});

test('a value in a buffer is refused beside shapes', async () => {
  const context = await gpuContext();
  const boundary = { xMax: { type: 'dirichlet', value: bufferOf(context.device, new Float32Array(22 * 21)) } };
  await expect(createHeatStepper(context, { ...problem, boundary }, { dt: 1 })).rejects.toThrow(/may be a GPUBuffer/);
});
