// A few cases of the hunt, solved and encoded. `npm run hunt -- --backend webgpu --points 400` runs more.
import { expect, test } from 'vitest';
import { gpuContext } from '../support/contexts.js';
import { huntCase } from './cases.js';
import { ACROSS, cells } from './hard-problems.js';
import { judge } from './judge.js';

test.each([6, 20, 23, 63])('keeps every promise on seed %i', async (seed) => {
  const testCase = huntCase(seed, { points: 400 });
  expect(await judge(await gpuContext(), testCase), testCase.description).toEqual([]);
});

test('solves and encodes layers one point thick', async () => {
  const problem = { grid: cells(48), boundary: ACROSS, coefficient: (x) => (Math.floor(x) % 3 === 0 ? 1e6 : 1) };
  expect(await judge(await gpuContext(), { problem, rhs: new Float64Array(48 * 48) })).toEqual([]);
});
