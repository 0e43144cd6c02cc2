import { describe, expect, test } from 'vitest';
import { COPY_SRC, STORAGE } from '../../src/backend/gpu/flags.js';
import { paraboloid, solveExactly } from '../constant-stencil/model-problems.js';
import { boxSolver, countsOf, LIMIT } from '../constant-stencil/solvers.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';

const SIZE = [41, 35];
const RHS = Float32Array.from(randomValues(41 * 35), (value) => value + 0.5);
const GUESS = Float32Array.from(randomValues(41 * 35, 2));
const EXACT = solveExactly(SIZE, RHS);
const { boundary } = paraboloid;

const METHODS = [
  { method: 'jacobi' },
  { method: 'ssor' },
  { method: 'cg' },
  { method: 'cg', preconditioner: 'chebyshev' },
  { method: 'cg', preconditioner: 'multigrid' },
  { method: 'multigrid' },
  { method: 'multigrid', multigrid: { cycle: 'full' } },
];

describe.each(['f32', 'df64'])('in %s', (precision) => {
  test.each(METHODS)('encode with %j leaves what solve would, and only records', async (options) => {
    const context = await gpuContext();
    const { device } = context;
    const solver = await boxSolver('webgpu', SIZE, { ...options, precision }, { boundary });
    const rhs = bufferOf(device, RHS, precision, STORAGE);
    const solutions = [0, 1, 2, 3].map(() => bufferOf(device, GUESS, precision));
    const counts = await countsOf(context, () =>
      submit(device, (encoder) =>
        solutions.forEach((solution, iterations) => solver.encode(encoder, { rhs, solution, iterations })),
      ),
    );
    expect(counts).toMatchObject({ submits: 0, readbacks: 0, liveBuffers: 0, pipelines: 0, bytesUploaded: 0 });
    for (const [maxIterations, buffer] of solutions.entries()) {
      const { solution } = await solver.solve(RHS, { initial: GUESS, rtol: 0, maxIterations });
      expect(relativeError(await readBuffer(device, buffer, precision), solution)).toBeLessThan(LIMIT[precision] / 4);
    }
  });

  test.each([{}, ...METHODS.slice(4)])(
    "encode with %j and no count has a default solve's accuracy, in any units",
    async (options) => {
      const { device } = await gpuContext();
      const solver = await boxSolver('webgpu', SIZE, { ...options, precision });
      for (const scale of [1, 2 ** 70, 2 ** -70]) {
        const [rhs, solution] = [RHS.map((value) => value * scale), new Float32Array(RHS.length)].map((values) =>
          bufferOf(device, values, precision),
        );
        submit(device, (encoder) => solver.encode(encoder, { rhs, solution }));
        expect(
          relativeError(
            await readBuffer(device, solution, precision),
            EXACT.map((value) => value * scale),
          ),
        ).toBeLessThan(LIMIT[precision]);
      }
    },
  );

  test('solve takes storage-only buffers that are longer than their data, and verifies', async () => {
    const { device } = await gpuContext();
    const solver = await boxSolver('webgpu', SIZE, { precision });
    const [rhs, initial] = [RHS, GUESS].map((values) => bufferOf(device, [...values, NaN, NaN], precision, STORAGE));
    const output = bufferOf(device, [...GUESS, 7], precision, STORAGE | COPY_SRC);
    const result = await solver.solve(rhs, { initial, output, verify: true });
    expect(result).not.toHaveProperty('solution');
    expect(result.verification.ok).toBe(true);
    const values = await readBuffer(device, output, precision);
    expect(values.at(-1)).toBe(7);
    expect(relativeError(values.subarray(0, -1), EXACT)).toBeLessThan(LIMIT[precision]);
  });

  test.each(METHODS)('%j agrees with the CPU, finished or not', async (options) => {
    const solver = await boxSolver('webgpu', [21, 18], { ...options, precision }, { boundary });
    for (const stop of [{}, { rtol: 1e-3 }, { maxIterations: 2 }]) {
      const { verification } = await solver.solve((x, y) => Math.sin(9 * x * y), { ...stop, verify: true });
      expect(verification.difference, JSON.stringify(stop)).toBeLessThanOrEqual(verification.bound);
      expect(verification.ok).toBe(true);
    }
  });
});

test('verification fails where the device computes something else', async () => {
  const { device } = await gpuContext();
  const solver = await boxSolver('webgpu', SIZE);
  const { queue } = device;
  const writeBuffer = queue.writeBuffer.bind(queue);
  queue.writeBuffer = (buffer, offset, data) =>
    writeBuffer(
      buffer,
      offset,
      data === RHS ? data : data.length === RHS.length ? data.map((value) => 1.001 * value) : data,
    );
  const { verification } = await solver.solve(RHS, { verify: true }).finally(() => (queue.writeBuffer = writeBuffer));
  expect(verification.ok).toBe(false);
  expect(verification.difference).toBeCloseTo(1e-3, 5);
});

test.each(METHODS.slice(2))('encode does not disturb a pending solve with %j', async (options) => {
  const { device } = await gpuContext();
  const solver = await boxSolver('webgpu', SIZE, { ...options, precision: 'df64' });
  const stop = { rtol: 0, maxIterations: 40 };
  const alone = await solver.solve(RHS, stop);
  const [rhs, solution] = [GUESS, GUESS].map((values) => bufferOf(device, values, 'df64'));
  const onProgress = ({ iteration }) =>
    iteration % 4 || submit(device, (encoder) => solver.encode(encoder, { rhs, solution, iterations: 2 }));
  expect(await solver.solve(RHS, { ...stop, onProgress })).toEqual(alone);
});

test('NaN in a buffer is refused by solve, and leaves no trace after encode', async () => {
  const { device } = await gpuContext();
  const solver = await boxSolver('webgpu', SIZE, METHODS[4]);
  const clean = await solver.solve(RHS);
  const bad = bufferOf(device, RHS.with(3 + 41 * 5, NaN));
  expect((await failureOf(solver.solve(bad))).message).toMatch(/rhs is NaN at point \(3, 5\)/);
  expect((await failureOf(solver.solve(1, { initial: bufferOf(device, RHS.with(2, Infinity)) }))).message).toMatch(
    /initial is Infinity at point \(2, 0\)/,
  );
  const [spoilt, solution] = [GUESS, GUESS.with(0, NaN)].map((values) => bufferOf(device, values));
  submit(device, (encoder) => {
    solver.encode(encoder, { rhs: bad, solution: spoilt });
    solver.encode(encoder, { rhs: bufferOf(device, RHS.with(1, NaN)), solution });
  });
  expect((await readBuffer(device, spoilt))[100]).toBeNaN();
  expect(relativeError(await readBuffer(device, solution), EXACT)).toBeLessThan(LIMIT.f32);
  expect(await solver.solve(RHS)).toEqual(clean);
});

test('unusable buffers and encode options are refused, and the solver still works', async () => {
  const { device } = await gpuContext();
  const solver = await boxSolver('webgpu', SIZE, { method: 'cg' });
  const [rhs, solution, destroyed] = [0, 1, 2].map(() => bufferOf(device, RHS));
  destroyed.destroy();
  const encode = (options) => () =>
    submit(device, (encoder) => solver.encode(encoder, { rhs, solution, iterations: 1, ...options }));
  for (const [action, message] of [
    [() => solver.solve(bufferOf(device, RHS.subarray(1))), /too small.*5736 bytes.*5740/],
    [() => solver.solve(1, { output: bufferOf(device, RHS, 'f32', COPY_SRC) }), /output lacks a usage.*STORAGE/],
    [() => solver.solve(1, { output: RHS }), /output must be a GPUBuffer/],
    [() => solver.solve(destroyed), /not destroyed/],
    [() => solver.solve(1, { output: destroyed }), /not destroyed/],
    [encode({ iterations: undefined }), /needs iterations/],
    [encode({ iterations: 1.5 }), /whole number/],
    [encode({ iteration: 1 }), /no option 'iteration'/],
    [encode({ rhs: RHS }), /rhs must be a GPUBuffer/],
    [() => solver.encode({}, { rhs, solution, iterations: 1 }), /GPUCommandEncoder/],
  ]) {
    expect(await failureOf(action)).toMatchObject({ code: 'invalid-input', message: expect.stringMatching(message) });
  }
  expect(relativeError((await solver.solve(rhs)).solution, EXACT)).toBeLessThan(LIMIT.f32);
});

test('the CPU path refuses buffers and encode', async () => {
  const { device } = await gpuContext();
  const solver = await boxSolver('cpu', SIZE);
  const rhs = bufferOf(device, RHS);
  for (const action of [
    () => solver.solve(rhs),
    () => solver.encode(device.createCommandEncoder(), { rhs, solution: rhs }),
  ]) {
    expect(await failureOf(action)).toMatchObject({
      code: 'unsupported',
      message: expect.stringMatching(/backend: 'webgpu'/),
    });
  }
});

test.each([
  ['2D', SIZE, {}],
  ['3D', [19, 14, 11], {}],
  ['boundary values', SIZE, { boundary }],
])('a full-multigrid encode from zero agrees with the CPU, whatever ran before it: %s', async (_, size, problem) => {
  const { device } = await gpuContext();
  const options = { multigrid: { cycle: 'full' } };
  const [gpu, cpu] = await Promise.all(['webgpu', 'cpu'].map((backend) => boxSolver(backend, size, options, problem)));
  const points = size.reduce((a, b) => a * b);
  const values = Float32Array.from(randomValues(points));
  const [rhs, solution] = [values, new Float32Array(points)].map((data) => bufferOf(device, data, 'f32'));
  await gpu.solve(1000, { rtol: 0, maxIterations: 1 });
  submit(device, (encoder) => gpu.encode(encoder, { rhs, solution, iterations: 1 }));
  const expected = await cpu.solve(values, { rtol: 0, maxIterations: 1 });
  expect(relativeError(await readBuffer(device, solution, 'f32'), expected.solution)).toBeLessThan(2 * LIMIT.f32);
});
