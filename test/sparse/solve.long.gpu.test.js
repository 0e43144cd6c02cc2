import { describe, expect, test } from 'vitest';
import { createSparseSolver } from '../../src/index.js';
import { ACCURACY } from '../../src/base/precision.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { expectGridAgreement } from './against-grid.js';
import { optionsOf, testBehaviour } from './behaviour.js';
import { fivePoint, mapEntries, multiply, tridiagonal } from './matrices.js';
import { solveOnce } from './solve-once.js';

const poisson = fivePoint(37, 31);
const convection = fivePoint(37, 31, { drift: 1 });
const uneven = mapEntries(convection, (value, row) => value * 2 ** (row % 19));
const x = randomValues(poisson.rows);

const CASES = [
  ['sor', convection],
  ['cg+ic', poisson],
  ['bicg+jacobi', convection],
  ['bicgstab', convection],
  ['bicgstab+jacobi', uneven],
  ['gmres+jacobi', convection],
];
const withShortCycles = (name, precision) => ({
  ...optionsOf(name, precision),
  restart: name.includes('gmres') ? 3 : undefined,
});

describe.each(['f32', 'df64'])('in %s', (precision) => {
  testBehaviour(gpuContext, precision, [precision === 'f32' ? 1 : 3]);

  test.each(CASES)('%s takes the same steps as its CPU twin', async (name, matrix) => {
    const solve = (context) =>
      solveOnce(context, matrix, withShortCycles(name, precision), multiply(matrix, x), {
        rtol: 0,
        maxIterations: 5,
        verify: true,
      });
    const [gpu, cpu] = [await solve(await gpuContext()), await solve(await cpuContext())];
    expect(relativeError(gpu.solution, cpu.solution)).toBeLessThan(20 * ACCURACY[precision]);
    expect(relativeError(gpu.residuals, cpu.residuals)).toBeLessThan(1e-4);
    expect(gpu.verification.ok).toBe(true);
  });
});

test.each(CASES)('encode leaves what solve would, and no trace of NaN: %s', async (name, matrix) => {
  const context = await gpuContext('hardware');
  const { device } = context;
  const solver = await owned(createSparseSolver(context, matrix, withShortCycles(name, 'f32')));
  const [b, initial] = [multiply(matrix, x), randomValues(matrix.rows, 2)];
  const [rhs, solution] = [bufferOf(device, b), bufferOf(device, initial)];
  const spoilt = { rhs: bufferOf(device, b.with(5, NaN)), solution: bufferOf(device, initial), iterations: 4 };
  const pending = solver.solve(rhs, { initial, rtol: 0, maxIterations: 4, onProgress() {} });
  const { liveBuffers, pipelines, readbacks } = context.stats();
  submit(device, (encoder) => {
    solver.encode(encoder, spoilt);
    solver.encode(encoder, { rhs, solution, iterations: 4 });
  });
  expect(context.stats()).toMatchObject({ liveBuffers, pipelines, readbacks });
  expect(relativeError(await readBuffer(device, solution), (await pending).solution)).toBeLessThan(1e-6);
});

test.each([
  ['direct', fivePoint(12, 12), undefined],
  ['cg', fivePoint(12, 12), 'jacobi'],
  ['bicgstab', fivePoint(12, 12, { drift: 1 }), 'jacobi'],
  ['gmres', tridiagonal(9, [-3, 2, 1]), 'ilu'],
])("'auto' encodes a whole solve by %s with no count", async (method, matrix, preconditioner) => {
  const context = await gpuContext();
  const { device } = context;
  const solver = await owned(createSparseSolver(context, matrix, { preconditioner }));
  const exact = randomValues(matrix.rows);
  const [rhs, solution] = [bufferOf(device, multiply(matrix, exact)), bufferOf(device, new Float32Array(matrix.rows))];
  submit(device, (encoder) => solver.encode(encoder, { rhs, solution }));
  expect(relativeError(await readBuffer(device, solution), exact)).toBeLessThan(5e-6);
  expect((await solver.solve(rhs)).method).toBe(method);
});

test('a named method needs a count to encode', async () => {
  const context = await gpuContext();
  const solver = await owned(createSparseSolver(context, poisson, { method: 'gmres' }));
  const [rhs, solution] = [bufferOf(context.device, x), bufferOf(context.device, x)];
  const error = await failureOf(() => solver.encode(context.device.createCommandEncoder(), { rhs, solution }));
  expect(error.message).toMatch(/needs iterations/);
});

test('assembled problems agree with the grid solver', async () => expectGridAgreement(await gpuContext(), 2));
