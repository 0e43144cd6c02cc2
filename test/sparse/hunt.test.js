import { expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { huntSeed } from './hunt.js';

test('hard systems get an honest status and a useful estimate from every method', async () => {
  const context = await cpuContext();
  const faults = [];
  for (let seed = 0; seed < 80; seed++) faults.push(...(await huntSeed(context, seed, ['f32', 'df64', 'f64'])));
  expect(faults).toEqual([]);
});
