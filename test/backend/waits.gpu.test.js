// Firefox completes each wait for the device from a 100 ms timer. An error scope is answered without the device.
import { createFft, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { solveExactly } from '../constant-stencil/model-problems.js';
import { bufferOf } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { watchedDevice } from './watched-device.js';

const SIZE = [33, 33];
const PROBLEM = { grid: { size: SIZE } };
const RHS = Float32Array.from(randomValues(33 * 33), (noise) => 1 + noise);

test('a creation, a solve and a transform wait as seldom as they can', async () => {
  const watch = await watchedDevice();
  const { context, device } = watch;
  const counts = {};
  const count = async (name, action) => {
    await new Promise((resolve) => setTimeout(resolve, 20));
    await device.queue.onSubmittedWorkDone();
    Object.assign(watch, { waits: 0, errorScopeWaits: 0 });
    const result = await action();
    counts[name] = [watch.waits, watch.errorScopeWaits];
    return result;
  };
  const solver = await count('creation', () => createPoissonSolver(context, PROBLEM));
  await count('array to array', () => solver.solve(RHS));
  const [rhs, output] = [bufferOf(device, RHS), bufferOf(device, RHS)];
  await count('buffer to buffer', () => solver.solve(rhs, { output }));
  const jacobi = await createPoissonSolver(context, PROBLEM, { method: 'jacobi' });
  const { residuals } = await count('2000 sweeps', () => jacobi.solve(rhs, { rtol: 0, maxIterations: 2000, output }));
  const fft = await createFft(context, { size: [8] });
  await count('transform', () => fft.forward(RHS.subarray(0, 16)));
  expect(counts).toEqual({
    creation: [0, 1],
    'array to array': [1, 0],
    'buffer to buffer': [1, 1],
    '2000 sweeps': [9, 1],
    transform: [1, 0],
  });
  // Stretches that share a wait still report every residual, in order.
  expect(residuals.length).toBe(2001);
  expect(residuals.slice(1, 1500).every((residual, i) => residual < residuals[i])).toBe(true);

  watch.buffers = 0;
  await solver.solve(RHS);
  expect(watch.buffers).toBe(0);
});

test('a large read-back buffer is kept once its size repeats, and freed with its owner', async () => {
  const watch = await watchedDevice();
  const fft = await createFft(watch.context, { size: [1], batch: 800_000 });
  const data = new Float32Array(1_600_000).fill(1);
  const created = [];
  for (let round = 0; round < 3; round++) {
    watch.buffers = 0;
    await fft.forward(data);
    created.push(watch.buffers);
  }
  expect(created).toEqual([1, 1, 0]);
  fft.destroy();
  expect(watch.context.stats().liveBytes).toBe(0);
});

test.each([1, 3e38 / 2, 1e-12, 1e-25, 1e-35])('a Float32Array of magnitude %d may be reused at once', async (scale) => {
  const solver = await owned(createPoissonSolver(await gpuContext(), PROBLEM));
  const rhs = RHS.map((value) => value * scale);
  const exact = solveExactly(SIZE, Float64Array.from(rhs));
  const solving = solver.solve(rhs);
  rhs.fill(NaN);
  const { solution, converged } = await solving;
  expect(converged).toBe(true);
  expect(relativeError(solution, exact)).toBeLessThan(1e-6);
});

test.each([
  ['rhs', 0, NaN],
  ['rhs', 500, Infinity],
  ['initial', 1088, NaN],
])('%s[%i] = %d is found on the device, and named', async (name, at, value) => {
  const solver = await owned(createPoissonSolver(await gpuContext(), PROBLEM));
  const inputs = { rhs: RHS.slice(), initial: RHS.slice() };
  inputs[name][at] = value;
  const error = await failureOf(solver.solve(inputs.rhs, { initial: inputs.initial }));
  expect(error).toMatchObject({
    code: 'invalid-input',
    message: expect.stringMatching(`${name} is ${value} at .*index ${at}`),
  });
  expect((await solver.solve(RHS)).converged).toBe(true);
});
