import { expect, test } from 'vitest';
import { finishSteps } from '../../src/base/steps.js';
import { prepareInverse } from '../../src/direct/inverse.js';
import { createSparseSolver } from '../../src/index.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { arrow, fivePoint, multiply, tridiagonal } from '../sparse/matrices.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins, runOn } from '../support/twins.js';
import { AWKWARD, factorOf, knownSolution, saddlePoint, solveKnown } from './matrices.js';

const applying = (factor, precision, values) => (scope) => {
  const inverse = finishSteps(prepareInverse(scope, precision, factor));
  const [r, z] = [scope.upload(precision, values), scope.vector(precision, values.length)];
  return { run: () => inverse.apply(r, z), outputs: { z } };
};

test.each([
  ['f32', 'software'],
  ['f32', 'hardware'],
  ['df64', 'software'],
  ['df64', 'hardware'],
])('the kernels agree with their twins in %s, shaped for %s', async (precision, variant) => {
  for (const matrix of [fivePoint(19, 17, { shift: 1 }), saddlePoint(7), arrow(701, 5)]) {
    await expectTwins(precision, applying(factorOf(matrix), precision, randomValues(matrix.rows)), { variant });
  }
});

test('df64 solves the awkward matrices', async () => {
  for (const [name, matrix, bound] of AWKWARD) {
    const { error } = await solveKnown(await gpuContext(), matrix, { precision: 'df64' }, { maxIterations: 3 });
    expect(error, name).toBeLessThan(100 * bound);
  }
});

test.each(['natural', 'rcm', 'auto'])('a chain is solved in the ordering %s', async (ordering) => {
  const { status, error } = await solveKnown(await gpuContext(), tridiagonal(3000, [-1, 2.5, -1]), { ordering });
  expect(status).toBe('converged');
  expect(error).toBeLessThan(2e-6);
});

test('a factor that is larger than a binding is split over buffers', async () => {
  const matrix = fivePoint(30, 30);
  const x = knownSolution(matrix.rows);
  const rhs = multiply(matrix, x).map((value) => value / takeSnapshot(matrix, 'f64').unit);
  const sizes = [];
  const { z } = await runOn(await gpuContext(), 'df64', (scope) =>
    applying(
      factorOf(matrix),
      'df64',
      rhs,
    )({
      backend: { tuning: scope.backend.tuning, maxVectorBytes: 2 ** 14 },
      vector: (format, length) => scope.vector(format, length),
      upload: (format, values) => (
        sizes.push(values.length * (format === 'df64' ? 8 : 4)),
        scope.upload(format, values)
      ),
      kernel: (...all) => scope.kernel(...all),
    }),
  );
  expect(Math.max(...sizes)).toBeLessThanOrEqual(2 ** 14);
  expect(sizes.reduce((sum, size) => sum + size)).toBeGreaterThan(10 * 2 ** 14);
  expect(relativeError(z, x)).toBeLessThan(1e-11);
});

test('a default encode solves in few dispatches, and verify does not factor again', async () => {
  const context = await gpuContext();
  const { device } = context;
  const matrix = fivePoint(65, 65);
  const x = knownSolution(matrix.rows);
  const b = multiply(matrix, x);
  let reports = 0;
  const solver = await owned(createSparseSolver(context, matrix, { method: 'direct', onProgress: () => reports++ }));
  const [rhs, solution] = [bufferOf(device, b), bufferOf(device, new Float32Array(matrix.rows))];
  const before = context.stats().dispatches;
  submit(device, (encoder) => solver.encode(encoder, { rhs, solution }));
  expect(context.stats().dispatches - before).toBeLessThanOrEqual(80);
  expect(relativeError(await readBuffer(device, solution), x)).toBeLessThan(2e-6);
  const atCreation = reports;
  expect((await solver.solve(b, { verify: true })).verification.ok).toBe(true);
  expect(reports).toBe(atCreation);
});
