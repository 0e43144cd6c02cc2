// A quick run of the hunt. `npm run hunt -- --points 400 --seed n` repeats one case.
import { expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { huntCase } from './cases.js';
import { judge } from './judge.js';

const BATCH = 25;

test.each([1, 26, 51, 76])('keeps every promise on the seeds from %i', async (from) => {
  const context = await cpuContext();
  const failures = [];
  for (let seed = from; seed < from + BATCH; seed++) {
    const testCase = huntCase(seed, { points: 400 });
    for (const line of await judge(context, testCase)) failures.push(`seed ${seed} ${line} | ${testCase.description}`);
  }
  expect(failures).toEqual([]);
});
