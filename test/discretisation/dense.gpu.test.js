import { test } from 'vitest';
import { gpuContext } from '../support/contexts.js';
import { expectDenseSolutions, ITERATIVE, seedsFrom } from './against-dense.js';

test("'auto' solves random problems in df64 as a dense solve does", async () =>
  expectDenseSolutions(await gpuContext(), { precision: 'df64' }, seedsFrom(1000, 24), 1e-11));

// Seeds three apart have one dimension, here 2, which keeps the pipelines few.
test.each(Object.keys(ITERATIVE).slice(1))('%s does so too', async (name) =>
  expectDenseSolutions(await gpuContext(), { ...ITERATIVE[name], precision: 'df64' }, seedsFrom(1102, 2, 3), 1e-11),
);
