import { cholesky, eig, lu, multiply, qr, solve, svd } from 'gridsolve/dense';
import { expect, test } from 'vitest';
import { gpuContext } from '../support/contexts.js';
import { failureOf } from '../support/numbers.js';
import { expectSmallSingularValues, expectStable, KINDS, PROMISES } from './behaviour.js';
import {
  at,
  batchOf,
  entryOf,
  eye,
  fromRows,
  lossOfOrthogonality,
  mapped,
  random,
  relativeDistance,
  times,
} from './matrices.js';

test.each(Object.keys(PROMISES))('WebGPU gives %s', async (name) =>
  PROMISES[name](await gpuContext('software'), 'f32'),
);

test.each([
  ['f32', 'random', 37, 37],
  ['f32', 'graded', 43, 34],
  ['f32', 'rank-deficient', 6, 13],
  ['f32', 'constant', 14, 14],
  ['f32', 'sparse', 9, 9],
  ['f32', 'random', 1, 1],
  ['df64', 'graded', 35, 35],
  ['df64', 'rank-deficient', 6, 13],
])('in %s, a %s matrix of %i × %i is factored stably', async (precision, kind, rows, columns) => {
  const context = await gpuContext('software');
  await expectStable(context, precision, KINDS[kind](rows, columns));
  expect(context.stats().liveBuffers).toBe(0);
});

test('df64 finds singular values beyond its exponents', async () =>
  expectSmallSingularValues(await gpuContext('software'), 'df64'));

test('4,096 systems of 16 × 16 take two dispatches and one read-back', async () => {
  const context = await gpuContext('software');
  const a = { ...random(4096 * 16, 16), rows: 16, batch: 4096 };
  const b = random(16, 1);
  const before = context.stats();
  const { solution } = await solve(context, a, b);
  expect(context.stats()).toMatchObject({ dispatches: before.dispatches + 2, readbacks: before.readbacks + 1 });
  for (const entry of [0, 2000, 4095]) {
    expect(relativeDistance(times(entryOf(a, entry), entryOf(solution, entry)), b)).toBeLessThan(1e-4);
  }
});

test('reflectors whose many small entries are equal stay orthogonal', async () => {
  const { q } = await qr(
    await gpuContext('software'),
    mapped(eye(130), (one) => one - 2 / 130),
  );
  expect(lossOfOrthogonality(q)).toBeLessThan(10 * 130 * 2 ** -24);
});

test('a tall LU stays within the loop steps that lavapipe allows', async () => {
  const a = random(3000, 8);
  const { lower, upper, permutation } = await lu(await gpuContext('software'), a);
  expect(
    relativeDistance(
      times(lower, upper),
      mapped(a, (_, i, j) => at(a, permutation[i], j)),
    ),
  ).toBeLessThan(1e-6);
});

test('a product keeps terms whose factors lie at both ends of f32', async () => {
  const { values } = await multiply(
    await gpuContext('software'),
    fromRows([[1e30, 1e-30]]),
    fromRows([[1e-30], [2e30]]),
  );
  expect(values[0]).toBeCloseTo(3, 5);
});

test('a refusal or an abort leaves no buffer, and only eig takes f64', async () => {
  const context = await gpuContext('software');
  const { message } = await failureOf(() =>
    cholesky(
      context,
      batchOf([
        eye(2),
        fromRows([
          [1, 2],
          [2, 1],
        ]),
      ]),
    ),
  );
  expect(message).toContain('a (batch entry 1) is not positive definite: pivot 1');
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(svd(context, random(9, 9), { signal: controller.signal, onProgress })).rejects.toThrow('enough');
  expect(context.stats().liveBuffers).toBe(0);
  expect((await failureOf(() => svd(context, eye(2), { precision: 'f64' }))).code).toBe('unsupported');
  expect((await eig(context, eye(2), { precision: 'f64' })).values).toEqual(Float64Array.of(1, 1));
});
