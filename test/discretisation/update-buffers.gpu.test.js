import { createHeatStepper, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';

const grid = { size: [45, 38] };
const rhs = (x, y) => Math.sin(5 * x) + y;
const disc = (centre) => (x, y) => Math.hypot(x - centre, y - 0.5) < 0.15;

async function buffersCreated({ device }, work) {
  const { createBuffer } = device;
  const created = [];
  device.createBuffer = (descriptor) => (created.push(descriptor), createBuffer.call(device, descriptor));
  await work().finally(() => (device.createBuffer = createBuffer));
  return created;
}

test.each([
  ['obstacles', {}, (t) => ({ solid: disc(t) })],
  ['obstacles in a sealed box', { boundary: { type: 'neumann' } }, (t) => ({ solid: disc(t) })],
  ['materials', { solid: 0 }, (t) => ({ coefficient: (x) => 1 + t * x, reaction: disc(t) })],
])('repeated updates of %s create no buffer, and leave no trace in the answer', async (_, base, changesAt) => {
  const context = await gpuContext();
  const solver = await owned(createPoissonSolver(context, { grid, ...base, ...changesAt(0.2) }));
  const step = async (t) => (await solver.update(changesAt(t)), solver.solve(rhs));
  for (const t of [0.25, 0.3, 0.35]) await step(t);
  let last;
  const created = await buffersCreated(context, async () => {
    for (const t of [0.43, 0.5, 0.71]) last = await step(t);
  });
  expect(created).toEqual([]);
  const fresh = await owned(createPoissonSolver(context, { grid, ...base, ...changesAt(0.71) }));
  expect(last).toEqual(await fresh.solve(rhs));
});

test("a stepper's repeated updates create no buffer", async () => {
  const context = await gpuContext();
  const stepper = await owned(createHeatStepper(context, { grid, solid: disc(0.2) }, { dt: 0.01, initial: 1 }));
  for (const t of [0.3, 0.4]) await stepper.update({ solid: disc(t) });
  expect(await buffersCreated(context, () => stepper.update({ solid: disc(0.6) }))).toEqual([]);
});

test('the kept buffers are one set, and go with the solver', async () => {
  const context = await gpuContext();
  await owned(createPoissonSolver(context, { grid, solid: 0 }));
  const { liveBytes } = context.stats();
  const held = () => context.stats().liveBytes - liveBytes;
  const solver = await createPoissonSolver(context, { grid, solid: 0 });
  const own = held();
  for (const t of [0.3, 0.4, 0.5, 0.6]) await solver.update({ solid: disc(t) });
  expect(held()).toBeLessThan(2.1 * own);
  solver.destroy();
  expect(held()).toBe(0);
});

test('an encode during an update that reuses buffers solves the old problem', async () => {
  const context = await gpuContext();
  const { device } = context;
  const solver = await owned(createPoissonSolver(context, { grid, solid: 0 }));
  await solver.update({ solid: disc(0.3) });
  const { solution: expected } = await solver.solve(1);
  const [ones, solution] = [1, 0].map((fill) => bufferOf(device, new Float32Array(expected.length).fill(fill)));
  const updated = solver.update({ solid: disc(0.7) });
  await device.queue.onSubmittedWorkDone();
  submit(device, (encoder) => solver.encode(encoder, { rhs: ones, solution }));
  await updated;
  expect(relativeError(await readBuffer(device, solution), expected)).toBeLessThan(1e-5);
});
