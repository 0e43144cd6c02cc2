import { expect, test } from 'vitest';
import { UNIT_ROUNDOFF } from '../../src/base/precision.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { residualNorm } from './matrices.js';
import { solveOnce } from './solve-once.js';
import { graded, rectangular, withSpectrum } from './spectral-matrices.js';

export function testLsqr(openContext, precision) {
  const roundoff = UNIT_ROUNDOFF[precision];
  const solve = async (matrix, b, options, method = 'lsqr') =>
    solveOnce(await openContext(), matrix, { method, precision }, b, options);

  test.each([
    [23, 9, 9, 0],
    [23, 9, 9, 1],
    [9, 23, 9, 0],
    [23, 9, 5, 1],
    [9, 23, 5, 0],
    [10, 10, 7, 1],
    [5, 1, 1, 1],
  ])('LSQR finds the least norm for %i × %i, rank %i, misfit %i', async (rows, columns, rank, misfit) => {
    const { matrix, b, x } = withSpectrum(rows, columns, graded(rank, 5), { misfit });
    const result = await solve(matrix, b, {}, rows === columns ? 'lsqr' : 'auto');
    expect(result).toMatchObject({ status: 'converged', method: 'lsqr' });
    expect(relativeError(result.solution, x)).toBeLessThan(100 * roundoff);
    expect(result.residuals.at(-1)).toBeCloseTo(residualNorm(matrix, x, b), 5);
  });

  test("LSQR keeps a guess's part in the null space, and stays at the solution", async () => {
    const { matrix, b, x, nullVector } = withSpectrum(11, 7, graded(5, 5), { misfit: 1 });
    const expected = x.map((value, i) => value + nullVector[i]);
    const past = await solve(matrix, b, { initial: nullVector, rtol: 0, maxIterations: 40 });
    expect(past.iterations).toBe(40);
    expect(relativeError(past.solution, expected)).toBeLessThan(100 * roundoff);
    const again = await solve(matrix, b, { initial: expected });
    expect(again.status).toBe('converged');
    expect(relativeError(again.solution, expected)).toBeLessThan(100 * roundoff);
  });

  test('LSQR gives 0 for a right-hand side that is orthogonal to the range', async () => {
    const { status, solution } = await solve(rectangular([[1], [1]]), [1, -1]);
    expect([status, Math.abs(solution[0])]).toEqual(['converged', 0]);
  });

  test('a tolerance bounds the part of the residual that x can remove', async () => {
    const { matrix, b, x } = withSpectrum(40, 25, graded(25, 3), { misfit: 1 });
    const { status, solution } = await solve(matrix, b, { rtol: 1e-4 });
    expect(status).toBe('converged');
    expect(relativeError(solution, x)).toBeLessThan(1e-4);
    expect((await solve(matrix, randomValues(40), { rtol: 1e-20 })).status).toBe('precision-limit');
  });
}
