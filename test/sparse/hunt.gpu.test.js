import { expect, test } from 'vitest';
import { gpuContext } from '../support/contexts.js';
import { hardSystem } from './hard-systems.js';
import { huntSeed } from './hunt.js';

const SEEDS = 100;

test.each(['f32', 'df64'])("'auto' and 'direct' are honest in %s, through solve and encode", async (precision) => {
  const context = await gpuContext();
  const faults = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const { method, preconditioner } = hardSystem(seed).options;
    if (!preconditioner && ['auto', 'direct'].includes(method))
      faults.push(...(await huntSeed(context, seed, [precision])));
  }
  expect(faults).toEqual([]);
});
