import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { multiplyKernel } from '../../src/grid/open/kernels.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';
import { boundary, cornerSource, expectGpuToKeepItsWord, solveExactly } from './open-space.js';

test('an open solve is as good as it says', () => expectGpuToKeepItsWord('f32', [9, 6]));

test('encode solves for a source on the rim, whatever the solution held before', async () => {
  const context = await gpuContext();
  const { device } = context;
  const problem = { grid: { size: [9, 6] }, boundary };
  const solver = await owned(createPoissonSolver(context, problem));
  const f = cornerSource(problem.grid.size);
  const [rhs, solution, report] = [f, f.map(() => 1), [9, 9, 9, 9]].map((values) => bufferOf(device, values));
  submit(device, (encoder) => solver.encode(encoder, { rhs, solution, report }));
  const [status, iterations, , estimate] = await readBuffer(device, report);
  expect([status, iterations]).toEqual([0, 1]);
  expect(relativeError(await readBuffer(device, solution), await solveExactly(problem, f))).toBeLessThan(estimate);
});

test.each(['f32', 'df64'])('the multiplication has its twin in %s', (precision) =>
  expectTwins(precision, (scope) => {
    const [modes, spectrum] = [8 * 5 * 3, 7 * 6 * 4].map((length) =>
      scope.upload(precision, randomValues(length, length)),
    );
    const shape = {
      threads: 120,
      pitch: 8,
      rows: 5,
      strides: [1, 7, 42],
      first: [1, 0, 1],
      count: [5, 5, 1],
      offset: 50,
    };
    const multiply = scope.kernel(multiplyKernel, precision, shape);
    return { run: () => multiply({ modes, spectrum }), outputs: { modes } };
  }),
);

test('a field in a buffer is refused', async () => {
  const context = await gpuContext();
  const coefficient = bufferOf(context.device, new Float32Array(81).fill(1));
  expect(
    (await failureOf(createPoissonSolver(context, { grid: { size: [9, 9] }, boundary, coefficient }))).message,
  ).toContain('GPUBuffer');
});
