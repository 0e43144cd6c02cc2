import { describe, expect, test } from 'vitest';
import { ACCURACY } from '../../src/base/precision.js';
import { createSparseSolver } from '../../src/index.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { optionsOf } from './behaviour.js';
import { testLsqr } from './lsqr-behaviour.js';
import { multiply } from './matrices.js';
import { mixedSigns, testMinres } from './minres-behaviour.js';
import { solveOnce } from './solve-once.js';
import { graded, withSpectrum } from './spectral-matrices.js';

const indefinite = { matrix: mixedSigns(), x: randomValues(35), b: multiply(mixedSigns(), randomValues(35)) };
const tall = withSpectrum(23, 9, graded(7, 3), { misfit: 1 });
const wide = withSpectrum(9, 23, graded(9, 3));

describe.each(['f32', 'df64'])('in %s', (precision) => {
  testMinres(gpuContext, precision, ['spai']);
  testLsqr(gpuContext, precision);

  test.each([
    ['minres+spai', indefinite],
    ['lsqr', tall],
  ])('%s takes the same steps as its CPU twin', async (name, { matrix, b }) => {
    const solve = (context) => solveOnce(context, matrix, optionsOf(name, precision), b, { rtol: 0, maxIterations: 4 });
    const [gpu, cpu] = [await solve(await gpuContext()), await solve(await cpuContext())];
    expect(relativeError(gpu.solution, cpu.solution)).toBeLessThan(2 * ACCURACY[precision]);
    expect(relativeError(gpu.residuals, cpu.residuals)).toBeLessThan(1e-5);
  });
});

test.each([
  ['minres+spai', indefinite, 60],
  ['lsqr', tall, 40],
  ['auto', wide, undefined],
])('%s encodes a solve beside a pending one, and keeps no trace of NaN', async (name, problem, iterations) => {
  const { matrix, b, x } = problem;
  const context = await gpuContext();
  const { device } = context;
  const solver = await owned(createSparseSolver(context, matrix, optionsOf(name, 'f32')));
  // One value more than is needed, which must be neither read nor written.
  const [rhs, spoilt] = [b, b.with(5, NaN)].map((values) => bufferOf(device, [...values, NaN]));
  const [solution, output, lost] = [1, 2, 3].map(() => bufferOf(device, [...x.map(() => 0), 7]));
  const pending = solver.solve(rhs, { output, onProgress() {} });
  submit(device, (encoder) => {
    solver.encode(encoder, { rhs: spoilt, solution: lost, iterations: 3 });
    solver.encode(encoder, { rhs, solution, iterations });
  });
  expect((await pending).status).toBe('converged');
  for (const buffer of [solution, output]) {
    const values = await readBuffer(device, buffer);
    expect(relativeError(values.slice(0, -1), x)).toBeLessThan(1e-5);
    expect(values.at(-1)).toBe(7);
  }
});
