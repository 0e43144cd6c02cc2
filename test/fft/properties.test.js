import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { KINDS } from './direct-sums.js';
import { PROPERTIES } from './properties.js';

const context = await cpuContext();

const transforms = fc.record(
  {
    kind: fc.constantFrom(...KINDS),
    size: fc.oneof(
      fc.tuple(fc.integer({ min: 2, max: 3000 })),
      fc.array(fc.integer({ min: 2, max: 44 }), { minLength: 2, maxLength: 2 }),
      fc.array(fc.integer({ min: 2, max: 12 }), { minLength: 3, maxLength: 3 }),
    ),
    batch: fc.integer({ min: 2, max: 4 }),
    precision: fc.constantFrom('f32', 'df64', 'f64'),
  },
  { noNullPrototype: true },
);

test.each(Object.keys(PROPERTIES))('%s', async (name) => {
  expect.hasAssertions();
  await fc.assert(
    fc.asyncProperty(transforms, (options) => PROPERTIES[name](context, options)),
    { seed: 5, numRuns: 40 },
  );
});
