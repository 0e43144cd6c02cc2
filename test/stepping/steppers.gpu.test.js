import { createHeatStepper, createWaveStepper } from 'gridsolve';
import { expect, test } from 'vitest';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';

const BOX = { grid: { size: [21, 18] }, boundary: { type: 'dirichlet', value: (x, y) => x - y } };
const RING = {
  grid: { size: [21, 18] },
  boundary: { xMin: { type: 'periodic' }, xMax: { type: 'periodic' }, yMin: { type: 'robin', alpha: 2, value: 1 } },
};
const POINTS = 21 * 18;
const [initial, source] = [1, 2].map((seed) => randomValues(POINTS, seed));
const material = initial.map((value) => 1.5 + value);
const TOLERANCE = { f32: 3e-6, df64: 2e-12 };

async function buffersOf(precision = 'f32') {
  const context = await gpuContext('hardware');
  const { device } = context;
  const [output, report] = [bufferOf(device, new Float64Array(POINTS), precision), bufferOf(device, [9, 9, 9, 9])];
  return { context, device, output, report, buffer: (values) => bufferOf(device, values, precision) };
}

// Between them they launch every kernel of the steppers, in both precisions. The CPU runs the twins.
test.each([
  ['tr-bdf2', 'f32', createHeatStepper, BOX, { dt: 1e-3 }],
  ['a long step', 'f32', createHeatStepper, BOX, { dt: 10, scheme: 'crank-nicolson' }],
  ['explicit on a box', 'f32', createHeatStepper, BOX, { dt: 5e-4, scheme: 'explicit' }],
  ['explicit', 'df64', createHeatStepper, RING, { dt: 2e-4, scheme: 'explicit', capacity: material }],
  ['adi', 'f32', createHeatStepper, RING, { dt: 0.01, scheme: 'adi' }],
  ['adi', 'df64', createHeatStepper, RING, { dt: 0.01, scheme: 'adi' }],
  ['a wave', 'df64', createWaveStepper, BOX, { dt: 0.05, damping: 1, velocity: source }],
])('%s in %s: advance and encode mix, and agree with the CPU', async (_, precision, create, problem, options) => {
  const { context, device, output, report, buffer } = await buffersOf(precision);
  const stepper = await owned(create(context, problem, { ...options, initial: buffer(initial), precision }));
  const twin = await owned(create(await cpuContext(), problem, { ...options, initial, precision: 'f64' }));
  const heating = buffer(source);
  await stepper.advance(1, { source });
  const before = context.stats();
  submit(device, (encoder) => {
    stepper.encode(encoder, { steps: 1, source: heating, output });
    stepper.encode(encoder, { steps: 3, output, report });
  });
  const { submits, readbacks, liveBuffers, pipelines, bytesUploaded } = before;
  expect(context.stats()).toMatchObject({ submits, readbacks, liveBuffers, pipelines, bytesUploaded });
  await twin.advance(2, { source });
  const error = relativeError(await readBuffer(device, output, precision), (await twin.advance(3)).solution);
  expect(error).toBeLessThan(TOLERANCE[precision]);
  const [status, , , estimate] = await readBuffer(device, report);
  expect([status, estimate < 4 * TOLERANCE[precision]]).toEqual([0, true]);

  const [last, expected] = [await stepper.advance(1, { source: heating }), await twin.advance(1, { source })];
  expect(last).toMatchObject({ status: 'converged', time: expected.time });
  expect(relativeError(last.solution, expected.solution)).toBeLessThan(TOLERANCE[precision]);
});

test('a report tells of a count that was too small, and of a source that is not finite', async () => {
  const { context, device, output, report, buffer } = await buffersOf();
  const stepper = await owned(createHeatStepper(context, BOX, { dt: 1e-2, initial }));
  submit(device, (encoder) => stepper.encode(encoder, { steps: 2, iterations: 1, output, report }));
  const [status, iterations, , estimate] = await readBuffer(device, report);
  expect([status, iterations, estimate > 1e-4]).toEqual([1, 1, true]);

  const state = await readBuffer(device, output);
  const bad = buffer(source.with(50, NaN));
  submit(device, (encoder) => stepper.encode(encoder, { steps: 1, source: bad, output, report }));
  expect((await readBuffer(device, report))[0]).toBe(5);
  expect((await readBuffer(device, output))[50]).toBeNaN();
  expect((await failureOf(stepper.advance(1, { source: bad }))).message).toMatch(/source is NaN at point \(8, 2\)/);
  expect((await stepper.advance(0)).solution).toEqual(state);
  expect((await stepper.advance(1)).status).toBe('converged');
});

test('encode refuses bad input, and the stepper stays where it was', async () => {
  const { context, device, output, buffer } = await buffersOf();
  const options = { dt: 1e-4, scheme: 'explicit' };
  const stepper = await owned(createHeatStepper(context, BOX, options));
  const refusal = (options) => failureOf(() => stepper.encode(device.createCommandEncoder(), options));
  const small = buffer([1, 2]);
  for (const [given, message] of [
    [{ steps: 1, output: small }, /output is too small/],
    [{ steps: 1, output, source: small }, /source is too small/],
    [{ steps: 1, output, report: output }, /buffer of its own/],
    [{ steps: 1 }, /output must be a GPUBuffer/],
    [{ output }, /steps must be a whole number/],
    [{ steps: 1, output, rhs: output }, /no option 'rhs'/],
  ]) {
    expect(await refusal(given)).toMatchObject({ code: 'invalid-input', message: expect.stringMatching(message) });
  }
  const advancing = stepper.advance(2);
  expect((await refusal({ steps: 1, output })).message).toMatch(/Await that first/);
  await advancing;
  expect(stepper.steps).toBe(2);
  const failure = await failureOf(createHeatStepper(context, BOX, { ...options, initial: small }));
  expect(failure.message).toMatch(/initial is too small/);
});

test('advance waits seldom, also under boundary values that vary', async () => {
  const context = await gpuContext('hardware');
  const boundary = { type: 'dirichlet', value: (x, y, z, t) => x * Math.sin(50 * t) };
  const args = [
    { ...BOX, boundary },
    { dt: 1e-3, scheme: 'crank-nicolson' },
  ];
  const stepper = await owned(createHeatStepper(context, ...args));
  const twin = await owned(createHeatStepper(await cpuContext(), ...args));
  const before = context.stats().readbacks;
  const { solution } = await stepper.advance(20);
  expect(context.stats().readbacks - before).toBe(2);
  expect(relativeError(solution, (await twin.advance(20)).solution)).toBeLessThan(TOLERANCE.f32);
});

test.each([
  ['explicit', 5e-4, true],
  ['adi', 0.01, false],
  ['crank-nicolson', 0.01, true],
])('%s follows buffers through encodeUpdate, as it follows arrays through update', async (scheme, dt, masked) => {
  const { context, device, output, report, buffer } = await buffersOf();
  const masks = [-0.8, 0.8].map((level) => source.map((value) => Math.abs(value - level) < 0.1));
  const problemOf = (value, where) => ({
    boundary: { type: 'dirichlet', value },
    ...(masked && { fixed: { where, value: 2 } }),
  });
  const [value, where] = [buffer(initial), buffer(masks[0])];
  const options = { dt, scheme, initial };
  const { grid } = BOX;
  const stepper = await owned(createHeatStepper(context, { grid, ...problemOf(value, where) }, options));
  const twin = await owned(createHeatStepper(await cpuContext(), { grid, ...problemOf(initial, masks[0]) }, options));
  const write = (to, values) => device.queue.writeBuffer(to, 0, new Float32Array(values));
  write(value, material);
  write(where, masks[1]);
  submit(device, (encoder) => {
    stepper.encode(encoder, { steps: 1, output });
    stepper.encodeUpdate(encoder);
    stepper.encode(encoder, { steps: 1, output, report });
  });
  await twin.advance(1);
  await twin.update(problemOf(material, masks[1]));
  expect(relativeError(await readBuffer(device, output), (await twin.advance(1)).solution)).toBeLessThan(TOLERANCE.f32);
  expect((await readBuffer(device, report))[0]).toBe(0);

  write(value, material.with(3, NaN));
  await stepper.update({});
  expect((await failureOf(stepper.advance(1))).message).toMatch(/boundary.value held NaN/);
  write(value, material);
  await stepper.update({});
  const { solution, status } = await stepper.advance(1);
  expect(status).toBe('converged');
  expect(relativeError(solution, (await twin.advance(1)).solution)).toBeLessThan(TOLERANCE.f32);
});
