import { describe, expect, test } from 'vitest';
import { createFft } from 'gridsolve';
import { prepareSweeps } from '../../src/fft/prepare-sweeps.js';
import { chooseRealRoutes } from '../../src/fft/real/choose-routes.js';
import { lengthOf, sweepsOf } from '../../src/fft/shape.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';
import { TOLERANCE } from './direct-sums.js';
import { expectDirectSums, expectSampledSums } from './expectations.js';

describe.each([
  ['prime', 41],
  ['even', 82],
])('a real line of an awkward %s length', (_, length) => {
  test.each(['f32', 'df64'])('matches its CPU twins both ways in %s, on any spectrum', (precision) =>
    expectTwins(
      precision,
      (scope) => {
        const shape = { kind: 'real', size: [length], batch: 29, precision };
        const routes = chooseRealRoutes(scope, precision, sweepsOf(shape, false)[0]);
        const inner = prepareSweeps(
          scope,
          precision,
          routes.map(({ inner }) => inner),
        );
        const [forward, inverse] = routes.map((route, i) => route.around(inner[i].run));
        const [signal, spectrum] = [false, true].map((of) =>
          scope.upload(precision, randomValues(lengthOf(shape, of))),
        );
        const [restored, modes] = [false, true].map((of) => scope.vector(precision, lengthOf(shape, of)));
        return {
          run() {
            forward.run(signal, modes);
            inverse.run(spectrum, restored);
          },
          outputs: { modes, restored },
        };
      },
      { variant: 'software' },
    ),
  );

  test('serves as the first of three axes', async () => {
    await expectDirectSums(await gpuContext('software'), { kind: 'real', size: [length, 3, 2], batch: 2 });
  });
});

test.each([
  ['webgpu', 'f32', 4093],
  ['webgpu', 'df64', 4093],
  ['cpu', 'f64', 16_381],
])('on %s in %s, a prime length of %d keeps an impulse and a constant accurate', async (backend, precision, n) => {
  const context = await (backend === 'cpu' ? cpuContext() : gpuContext('software'));
  const fft = await owned(createFft(context, { kind: 'real', size: [n], precision }));
  const impulse = (count, height) => new Float64Array(count).fill(height, 0, 1);
  const flat = new Float64Array(n + 1).map((_, i) => 1 - (i % 2));
  expect(relativeError(await fft.forward(impulse(n, 1)), flat)).toBeLessThanOrEqual(TOLERANCE[precision]);
  const spike = await fft.forward(new Float64Array(n).fill(1));
  expect(relativeError(spike, impulse(n + 1, n))).toBeLessThanOrEqual(TOLERANCE[precision]);
});

test.each(['f32', 'df64'])('in %s, long primes survive a round trip of data with a large mean', async (precision) => {
  // The least generator of 2039 and of 8191 has odd order. 65,521 is too long for Rader's algorithm.
  for (const n of [2039, 8191, 16_363, 65_521]) {
    const fft = await owned(createFft(await cpuContext(), { kind: 'real', size: [n], precision }));
    const data = randomValues(n).map((value) => 1 + value / 10);
    expect(relativeError(await fft.inverse(await fft.forward(data)), data)).toBeLessThanOrEqual(TOLERANCE[precision]);
  }
});

test.each(['f32', 'df64'])(
  "in %s, a long odd length that is not prime keeps Bluestein's accuracy",
  async (precision) => {
    await expectSampledSums(await gpuContext('software'), { kind: 'real', precision, size: [3 * 1361] });
  },
);

test('on hardware, a real line that fits in workgroup memory keeps to one dispatch', async () => {
  const context = await gpuContext('hardware');
  const fft = await owned(createFft(context, { kind: 'real', size: [17] }));
  const before = context.stats().dispatches;
  await fft.forward(randomValues(17));
  expect(context.stats().dispatches - before).toBe(1);
  await expectSampledSums(context, { kind: 'real', size: [4093] });
});
