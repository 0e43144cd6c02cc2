import { createFft, createPlateSolver, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { BUMP, expectNear, open, sample } from './common.js';

function bufferOf(device, values) {
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
  const buffer = device.createBuffer({ size: 4 * values.length, usage });
  device.queue.writeBuffer(buffer, 0, new Float32Array(values));
  return buffer;
}

/** The buffer's values, after the work that `record` adds. */
async function read(device, buffer, record) {
  const staging = device.createBuffer({ size: buffer.size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  record?.(encoder);
  encoder.copyBufferToBuffer(buffer, 0, staging, 0, buffer.size);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ);
  return new Float32Array(staging.getMappedRange());
}

test('a solver works from buffer to buffer', async () => {
  const context = await open({ backend: 'webgpu', gpu: navigator.gpu });
  const { device, adapter } = context;
  expect(context.backend).toBe('webgpu');
  const kinds = ['vendor', 'architecture', 'description', 'software'].map((key) => typeof adapter[key]);
  expect(kinds).toEqual(['string', 'string', 'string', 'boolean']);

  const solver = await createPoissonSolver(context, { grid: { size: [9, 9] } });
  const exact = sample(9, BUMP.u);
  const rhs = bufferOf(device, sample(9, BUMP.f));
  const zeros = () => bufferOf(device, new Float32Array(81));
  const output = zeros();
  const report = await solver.solve(rhs, { initial: zeros(), output });
  expect([report.converged, report.solution]).toEqual([true, undefined]);
  expectNear(await read(device, output), exact, 1e-5);

  for (const count of [{}, { iterations: 8 }]) {
    const solution = zeros();
    const values = await read(device, solution, (encoder) => solver.encode(encoder, { rhs, solution, ...count }));
    expectNear(values, exact, 1e-5);
  }
  const counts =
    'dispatches submits readbacks bytesMoved bytesUploaded bytesDownloaded liveBytes liveBuffers pipelines';
  for (const count of counts.split(' ')) expect(context.stats()[count], count).toBeGreaterThan(0);
});

test("a transform and a plate use the caller's device, and leave it alive", async () => {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const context = await open({ device });
  expect(context.device).toBe(device);

  const fft = await createFft(context, { size: [2] });
  const [input, output] = [bufferOf(device, [1, 0, 3, 0]), bufferOf(device, [0, 0, 0, 0])];
  expectNear(await read(device, output, (encoder) => fft.encode(encoder, { input, output })), [4, 0, -2, 0], 1e-6);
  const back = (encoder) => fft.encode(encoder, { input: output, output, inverse: true });
  expectNear(await read(device, output, back), [1, 0, 3, 0], 1e-6);

  const grid = { size: [3, 3], spacing: 1 };
  const plate = await createPlateSolver(context, { grid, edges: 'simply-supported', rigidity: 1 });
  const { xx } = await plate.moments(bufferOf(device, [0, 0, 0, 0, 1, 0, 0, 0, 0]));
  expect(xx[4]).toBeCloseTo(2 * 1.3, 5);

  context.destroy();
  expectNear(await read(device, input), [1, 0, 3, 0], 0);
  device.destroy();
});
