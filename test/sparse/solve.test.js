import { describe, expect, test } from 'vitest';
import { assemble } from '../../src/index.js';
import { cpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectGridAgreement } from './against-grid.js';
import { testBehaviour } from './behaviour.js';
import { fivePoint, fromDense, fromRows, mapEntries, multiply, randomMatrix, tridiagonal } from './matrices.js';
import { solveOnce } from './solve-once.js';

describe.each(['f32', 'df64', 'f64'])('in %s', (precision) => testBehaviour(cpuContext, precision, [0, 1, 2, 3, 4, 5]));

async function solveExactly(matrix, options, solveOptions) {
  const x = randomValues(matrix.rows);
  const result = await solveOnce(
    await cpuContext(),
    matrix,
    { precision: 'f64', ...options },
    multiply(matrix, x),
    solveOptions,
  );
  expect(result.status).toBe('converged');
  expect(relativeError(result.solution, x)).toBeLessThan(1e-9);
  return result;
}

test.each([
  ['given nothing', fivePoint(6, 6), {}, 'direct', undefined],
  ['given a preconditioner', fivePoint(6, 6), { preconditioner: 'mic' }, 'cg', 'mic'],
  ['given a restart', fivePoint(6, 6), { restart: 10 }, 'gmres', 'jacobi'],
])("'auto' says what it chose for a matrix that is %s", async (_, matrix, options, method, preconditioner) => {
  const result = await solveExactly(matrix, options);
  expect([result.method, result.preconditioner]).toEqual([method, preconditioner]);
});

test.each(['ic', 'mic', 'ilu'])("'%s' is exact where there is no fill", async (preconditioner) => {
  const result = await solveExactly(tridiagonal(50, [-1, 2, -1]), { method: 'cg', preconditioner }, { rtol: 1e-12 });
  expect(result.iterations).toBe(1);
});

test.each(['ic', 'mic'])("'%s' shifts past the negative pivot of Kershaw's matrix", async (preconditioner) => {
  const kershaw = fromDense([
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ]);
  await solveExactly(kershaw, { method: 'cg', preconditioner });
});

test("'ilu' shifts past a zero pivot", () =>
  solveExactly(
    fromDense([
      [1, 2, 0],
      [1, 2, 1],
      [0, 3, 1],
    ]),
    { method: 'gmres', preconditioner: 'ilu' },
  ));

test("'ilu' shifts factors that are unstable", async () => {
  // Central differences of a strong flow along the diagonal.
  const central = mapEntries(fivePoint(40, 40), (value, row, column) => value + 5 * Math.sign(column - row));
  await solveExactly(central, { method: 'gmres', preconditioner: 'ilu' }, { maxIterations: 400 });
});

test('columns in any order, repeated entries and explicit zeros give the same solve', async () => {
  const untidy = fromRows(20, (row) =>
    [
      [row + 1, -0.25],
      [row, 1],
      [row - 1, -1],
      [(row + 7) % 20, 0],
      [row, 2],
      [row + 1, -0.75],
    ].filter(([at]) => at >= 0 && at < 20),
  );
  const options = { method: 'cg', preconditioner: 'ssor' };
  const solve = async (matrix) => solveOnce(await cpuContext(), matrix, options, randomValues(20));
  expect(await solve(untidy)).toEqual(await solve(tridiagonal(20, [-1, 3, -1])));
});

test('assembled problems agree with the grid solver', async () => expectGridAgreement(await cpuContext(), 60));

test('a large residual passes only where the error is known to be small', async () => {
  const context = await cpuContext();
  const island = (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.25 ? 1e6 : 1);
  const { matrix, rhs } = assemble({ grid: { size: [17, 17] }, coefficient: island }, 1);
  const exact = await solveOnce(context, matrix, { precision: 'f64' }, rhs);
  const { status, solution, residuals } = await solveOnce(
    context,
    matrix,
    { method: 'cg', preconditioner: 'jacobi' },
    rhs,
  );
  expect([status, residuals.at(-1) > 0.01 * residuals[0]]).toEqual(['converged', true]);
  expect(relativeError(solution, exact.solution)).toBeLessThan(1e-4);

  for (let n = 5; n < 17; n++) {
    const singular = assemble(
      { grid: { size: [n, 3], spacing: 1, centering: 'cell' }, boundary: { type: 'neumann' } },
      0,
    ).matrix;
    const nearlyInRange = multiply(singular, randomValues(3 * n, n)).map((value) => value + 1e-3);
    const result = await solveOnce(context, singular, { method: 'gmres', preconditioner: 'ilu' }, nearlyInRange, {
      maxIterations: 100,
    });
    expect(result.converged).toBe(false);
  }
});

test("'chebyshev' copes with eigenvalues far from the real axis", async () => {
  const options = { method: 'bicg', preconditioner: 'chebyshev' };
  for (let seed = 0; seed < 20; seed++) await solveExactly(randomMatrix(60, seed), options, { maxIterations: 30 });
});
