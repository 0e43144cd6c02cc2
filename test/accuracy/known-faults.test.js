import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { uncheckedBackendFor } from '../../src/backend/context.js';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { huntCase } from './cases.js';
import { ACROSS, cells, HARD_PROBLEMS } from './hard-problems.js';
import { ERROR_LIMITS, judge } from './judge.js';
import { expectRightAnswer } from './known-faults.js';
import { exactSolution } from './oracle.js';

test.each(HARD_PROBLEMS)('gives the right answer for $name', async (hard) =>
  expectRightAnswer(await cpuContext(), hard),
);

test('solves layers one point thick', async () => {
  const problem = { grid: cells(48), boundary: ACROSS, coefficient: (x) => (Math.floor(x) % 3 === 0 ? 1e6 : 1) };
  expect(await judge(await cpuContext(), { problem, rhs: 0 })).toEqual([]);
});

test.each(['df64', 'f64'])('ends the refinement of an FFT solve on a thin insulated slab, in %s', async (precision) => {
  const n = 33;
  const problem = {
    grid: {
      size: [n, n],
      centering: 'cell',
      domain: [
        [0, 1000],
        [0, 1],
      ],
    },
    boundary: { type: 'neumann' },
  };
  const flow = randomValues(n * n).fill(0, 0, n);
  const rhs = flow.map((value, i) => (flow[i + n] ?? 0) - value);
  const solver = await owned(createPoissonSolver(await cpuContext(), problem, { precision }));
  const { status, solution, errorEstimate } = await solver.solve(rhs);
  // These sources cancel so nearly that their last bit moves the answer beyond the limit.
  expect(['converged', 'precision-limit']).toContain(status);
  const allowed = Math.max(ERROR_LIMITS[precision], status === 'converged' ? 0 : 10 * errorEstimate);
  expect(relativeError(solution, exactSolution(problem, rhs))).toBeLessThanOrEqual(allowed);
});

test.each([2, 3])('accepts the largest size that it says fits, with a mask in %iD', async (dimensions) => {
  const context = await cpuContext();
  uncheckedBackendFor(context, 'f32').maxVectorBytes = 1.5e6;
  const create = (size) => createPoissonSolver(context, { grid: { size }, solid: (x, y) => x < 0.2 && y < 0.2 });
  const { code, message } = await failureOf(create(Array(dimensions).fill(3000)));
  expect(code).toBe('out-of-memory');
  const size = message
    .match(/largest[^\d]*(\d+(?: × \d+)+)/)[1]
    .split(' × ')
    .map(Number);
  const solver = await owned(create(size));
  expect((await solver.solve(1, { rtol: 0.5 })).status).toBe('converged');
});

test.each([
  ['a mode below the rounding of its residual', 20450, /inverse wires.*multigrid df64/],
  ['a guess that shrinks without end', 20509, /f zero.*rtol 0, maxIterations 10/],
])('is honest about %s', async (_, seed, description) => {
  const testCase = huntCase(seed, { points: 250 });
  expect(testCase.description).toMatch(description);
  expect(await judge(await cpuContext(), testCase)).toEqual([]);
});

test.each([12580, 13267, 13319])(
  "judges relaxation after a singular region's drift is removed: seed %i",
  async (seed) => {
    const testCase = huntCase(seed, { points: 400 });
    expect(testCase.description).toMatch(/NN(PP|NN).*(ssor|gauss-seidel|jacobi)/);
    expect(await judge(await cpuContext(), testCase)).toEqual([]);
  },
);
