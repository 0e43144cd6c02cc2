import { describe, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { KINDS } from './direct-sums.js';
import { expectDirectSums, expectEveryLength, expectSampledSums, SHAPES } from './expectations.js';

const context = await cpuContext();

describe.each(['f32', 'df64', 'f64'])('%s on the CPU agrees with direct sums', (precision) => {
  test.each(KINDS)('%s of every length to 128', (kind) => expectEveryLength(context, kind, precision));

  test.each(KINDS)('%s in two and three dimensions, with batches', async (kind) => {
    for (const shape of SHAPES) await expectDirectSums(context, { ...shape, kind, precision });
  });

  test.each(KINDS)('%s of long smooth, prime and twice-prime lengths', async (kind) => {
    for (const n of [1000, 1021, 2042, 4096, 4097]) await expectSampledSums(context, { kind, precision, size: [n] });
  });
});
