import { createFft, createPoissonSolver, createSparseSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { TUNINGS } from '../../src/backend/tuning.js';
import { gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { chains } from './chains.js';
import { watchedDevice } from './watched-device.js';

const BUDGET = 2 ** 15;
const thrifty = () => watchedDevice({ tuning: { ...TUNINGS.software, bytesPerSubmit: BUDGET } });

const periodicSor = (context) =>
  owned(createPoissonSolver(context, { grid: { size: [33, 33] }, boundary: { type: 'periodic' } }, { method: 'sor' }));

test.each([
  [
    'one iteration of periodic SOR',
    async (context) =>
      (await (await periodicSor(context)).solve(randomValues(33 * 33), { rtol: 0, maxIterations: 1 })).solution,
  ],
  ['a transform', async (context) => (await owned(createFft(context, { size: [32, 48] }))).forward(randomValues(3072))],
])('%s is cut into submits within the budget, and gives the same bits', async (_, run) => {
  const { context, submits } = await thrifty();
  expect(await run(context)).toEqual(await run(await gpuContext('software')));
  const working = submits.filter(({ dispatches }) => dispatches > 0);
  expect(working.length).toBeGreaterThan(1);
  expect(working.filter(({ bytes, dispatches }) => bytes > BUDGET && dispatches > 1)).toEqual([]);
});

test('a long substitution is cut by its depth, although it moves few bytes', async () => {
  const { context, submits } = await watchedDevice({ tuning: { ...TUNINGS.software, bytesPerSubmit: Infinity } });
  const rows = 120_000;
  const solver = await createSparseSolver(context, chains(1, rows), { method: 'gauss-seidel' });
  submits.length = 0;
  const { solution } = await solver.solve(3, { rtol: 0, maxIterations: 1 });
  // x = (3 + x₋₁) / 4 tends to 1.
  expect(relativeError(solution.subarray(20), new Float64Array(rows - 20).fill(1))).toBeLessThan(1e-6);
  // Five steps a row are 600,000, and a submit holds 2¹⁸.
  expect(submits.filter(({ dispatches }) => dispatches >= 3).length).toBeGreaterThanOrEqual(3);
});

test('a solve that may be aborted queues one iteration at a time where that fills a submit', async () => {
  const { context } = await thrifty();
  const solver = await periodicSor(context);
  const dispatchesOf = async (solve) => {
    const before = context.stats().dispatches;
    await solve();
    return context.stats().dispatches - before;
  };
  const rhs = randomValues(33 * 33);
  const one = await dispatchesOf(() => solver.solve(rhs, { rtol: 0, maxIterations: 1 }));
  const controller = new AbortController();
  const queued = await dispatchesOf(() => {
    const solving = solver.solve(rhs, { rtol: 0, maxIterations: 1e6, signal: controller.signal });
    controller.abort();
    return failureOf(solving);
  });
  expect(queued).toBeLessThanOrEqual(one);
});
