import { expect, test } from 'vitest';
import { createSparseSolver, GridsolveError } from '../../src/index.js';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { fromDense, fromRows, mapEntries, multiply, randomMatrix, tridiagonal } from './matrices.js';

const good = tridiagonal(4, [-1, 3, -1]);
const withEntry = (name, index, value) => ({ ...good, [name]: [...good[name]].with(index, value) });
const zeroInRow2 = mapEntries(good, (value, row, column) => (row === 2 && column === 2 ? 0 : value));

async function expectRefusal(action, message, code = 'invalid-input') {
  const error = await failureOf(action);
  expect(error).toBeInstanceOf(GridsolveError);
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
}

test.each([
  [/matrix must be .* but is undefined/, undefined],
  [/a promise: await it/, Promise.resolve(good)],
  [/matrix.rows must be a whole number/, { ...good, rows: 2.5 }],
  [/matrix.values must be an array/, { ...good, values: undefined }],
  [/4 rows and 5 columns. It must be square.*'lsqr'/, { ...good, columns: 5 }, { method: 'gmres' }],
  [/square for preconditioner 'spai'.*'lsqr'/, { ...good, columns: 5 }, { preconditioner: 'spai' }],
  [/square for a restart/, { ...good, columns: 5 }, { restart: 5 }],
  [/'lsqr' takes no preconditioner/, good, { method: 'lsqr', preconditioner: 'jacobi' }],
  [/'minres' needs a symmetric matrix/, withEntry('values', 4, -2), { method: 'minres' }],
  [/not empty/, fromRows(0, () => [])],
  [/rows \+ 1 = 5 values, but has 4/, { ...good, rowOffsets: good.rowOffsets.subarray(1) }],
  [/Offsets count from 0/, withEntry('rowOffsets', 0, 1)],
  [/from 5 to 4 in row 2/, withEntry('rowOffsets', 3, 4)],
  [/ends row 3 at 11, but there are 10/, withEntry('rowOffsets', 4, 11)],
  [/column 4 in row 3/, withEntry('columnIndices', 9, 4)],
  [/column -1 in row 0/, withEntry('columnIndices', 0, -1)],
  [/NaN in row 1, column 2/, withEntry('values', 4, NaN)],
  [/Infinity in row 0, column 0/, withEntry('values', 0, Infinity)],
  [/row 1 is 3, and that of row 0 is 1e\+30.*'f64'/, withEntry('values', 0, 1e30)],
  [/symmetric.*row 1, column 2 holds -2 and row 2, column 1 holds -1/, withEntry('values', 4, -2), { method: 'cg' }],
  [
    /row 1, column 0 holds 1 and row 0, column 1 holds 0.*'ilu'/,
    fromDense([
      [1, 0],
      [1, 1],
    ]),
    { preconditioner: 'ic' },
  ],
  [/negative in row 0/, withEntry('values', 0, -3), { method: 'cg', preconditioner: 'mic' }],
  ...['jacobi', 'gauss-seidel', 'sor', 'ssor'].map((method) => [/zero in row 2/, zeroInRow2, { method }]),
  ...['jacobi', 'ssor', 'chebyshev', 'ic', 'mic', 'ilu'].map((preconditioner) => [
    /zero in row 2/,
    zeroInRow2,
    { preconditioner },
  ]),
  [/no option 'precond'/, good, { precond: 'ic' }],
  [/method is 'multigrid'/, good, { method: 'multigrid' }],
  [/preconditioner is 'fft'/, good, { preconditioner: 'fft' }],
  [/'sor' takes no preconditioner/, good, { method: 'sor', preconditioner: 'ilu' }],
  [/omega must be above 0 and below 2/, good, { method: 'sor', omega: 2 }],
  [/'cg' takes no omega/, good, { method: 'cg', omega: 1.5 }],
  [/'cg' takes no restart/, good, { method: 'cg', restart: 5 }],
  [/restart must be a whole number/, good, { method: 'gmres', restart: 0 }],
  [/restart must be at most 1000/, tridiagonal(2000, [-1, 3, -1]), { method: 'gmres', restart: 1001 }],
])('refuses with %s', async (message, matrix, options) => {
  const context = await cpuContext();
  await expectRefusal(createSparseSolver(context, matrix, options), message);
  expect(context.stats().liveBytes).toBe(0);
});

test('a refused call leaves the solver usable', async () => {
  const solver = await owned(createSparseSolver(await cpuContext(), good));
  await expectRefusal(solver.solve([1, 2, 3]), /rhs must be .* 4 values.* length 3/);
  await expectRefusal(
    solver.solve(() => 1),
    /but is a function/,
  );
  await expectRefusal(solver.solve(1, { initial: [0, 0, NaN, 0] }), /initial is NaN in row 2/);
  await expectRefusal(solver.update({ coefficient: 2 }), /Create a new solver/, 'unsupported');
  expect(relativeError((await solver.solve([2, 1, 1, 2])).solution, [1, 1, 1, 1])).toBeLessThan(1e-6);
});

test("the caller's arrays are never changed, and may change once the call has returned", async () => {
  const matrix = randomMatrix(30, 1);
  const original = structuredClone(matrix);
  const creating = createSparseSolver(await cpuContext(), matrix, { method: 'bicg', preconditioner: 'ilu' });
  expect(matrix).toEqual(original);
  matrix.values.fill(NaN);
  matrix.columnIndices.fill(0);
  const ones = new Float64Array(30).fill(1);
  const { solution } = await (await owned(creating)).solve(multiply(original, ones));
  expect(relativeError(solution, ones)).toBeLessThan(1e-5);
});
