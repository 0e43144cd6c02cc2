import { describe, expect, test } from 'vitest';
import { gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { directTransform, KINDS, TOLERANCE } from './direct-sums.js';
import { expectDirectSums, expectEveryLength, expectSampledSums, SHAPES, withFft } from './expectations.js';

describe.each(['f32', 'df64'])('%s in passes over memory agrees with direct sums', (precision) => {
  test.each(KINDS)('%s of every length to 128', async (kind) => {
    await expectEveryLength(await gpuContext('software'), kind, precision);
  });

  test.each(KINDS)('%s in two and three dimensions, with batches', async (kind) => {
    for (const shape of SHAPES) await expectDirectSums(await gpuContext('software'), { ...shape, kind, precision });
  });

  test.each(KINDS)('%s of long smooth, prime and twice-prime lengths', async (kind) => {
    const smooth = { dct1: 10_001, dst1: 9999 }[kind] ?? 10_000;
    for (const n of [smooth, 4093, 8186]) {
      await expectSampledSums(await gpuContext('software'), { kind, precision, size: [n] });
    }
  });
});

test.each([
  ['complex', 1000],
  ['real', 17 * 37],
  ['dst1', 1023],
])('%s of length %d uses the highest radices', async (kind, n) => {
  await expectDirectSums(await gpuContext('software'), { kind, size: [n] });
});

test('one transform of 2²² points', async () => {
  await expectSampledSums(await gpuContext('software'), { kind: 'complex', size: [2 ** 22] }, 1);
});

test('200,000 transforms of 8 points', async () => {
  // The data repeats after a prime number of lines, and so must the result.
  const lines = randomValues(16 * 101);
  const repeated = (values) => new Float32Array(16 * 200_000).map((_, i) => values[i % values.length]);
  const spectra = await withFft(await gpuContext(), { size: [8], batch: 200_000 }, (fft) =>
    fft.forward(repeated(lines)),
  );
  expect(relativeError(spectra, repeated(directTransform({ size: [8] }, lines)))).toBeLessThanOrEqual(TOLERANCE.f32);
});

test('df64 from integer arithmetic', async () => {
  await expectDirectSums(await gpuContext('integer'), { size: [3], precision: 'df64' });
});

describe('in workgroup memory', () => {
  const dispatchesOf = (context, options, length) =>
    withFft(context, options, async (fft) => {
      const before = context.stats().dispatches;
      await fft.forward(randomValues(length));
      return context.stats().dispatches - before;
    });

  test.each([
    ...KINDS.map((kind) => ({ kind, size: [{ dct1: 11, dst1: 9 }[kind] ?? (kind[0] === 'd' ? 10 : 20)], batch: 37 })),
    { kind: 'complex', size: [6, 35], batch: 3 },
    { kind: 'real', size: [21, 2, 18] },
    { kind: 'dst1', size: [9, 9], batch: 2 },
    { kind: 'dct4', size: [10, 10] },
    { kind: 'complex', size: [17], batch: 5 },
    { kind: 'complex', size: [2048] },
    { kind: 'complex', size: [6], batch: 5, precision: 'df64' },
  ])('%j agrees with direct sums', async (options) => {
    await expectDirectSums(await gpuContext('hardware'), options);
  });

  test('a line that fits takes one dispatch, and a longer one a dispatch a stage', async () => {
    const context = await gpuContext('hardware');
    expect(await dispatchesOf(context, { size: [2048], batch: 3 }, 6 * 2048)).toBe(1);
    expect(await dispatchesOf(context, { size: [17] }, 34)).toBe(1);
    expect(await dispatchesOf(context, { size: [16384] }, 32768)).toBe(4);
    await expectSampledSums(context, { kind: 'complex', size: [16384] });
    await expectSampledSums(context, { kind: 'complex', size: [4096] });
  });
});
