import { expect, test } from 'vitest';
import { UNIT_ROUNDOFF } from '../../src/base/precision.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { optionsOf } from './behaviour.js';
import { fivePoint, fromDense, mapEntries, multiply, residualNorm, toDense, tridiagonal } from './matrices.js';
import { solveOnce } from './solve-once.js';
import { graded, withSpectrum } from './spectral-matrices.js';

/** −Δu − 100u on the unit square, with h = 1/32. */
const helmholtz = () => fivePoint(31, 31, { factor: 1024, shift: -100 / 1024 });

/** [0 B; Bᵀ K], for the 5-point K and constraints on the differences of pairs. */
export function saddlePoint(side) {
  const stiffness = toDense(fivePoint(side, side));
  const count = Math.floor(stiffness.length / 3);
  const link = (k, i) => Number(i === 3 * k) - Number(i === 3 * k + 1);
  const zeros = Array(count).fill(0);
  return fromDense([
    ...zeros.map((_, k) => [...zeros, ...stiffness.map((_, i) => link(k, i))]),
    ...stiffness.map((row, i) => [...zeros.map((_, k) => link(k, i)), ...row]),
  ]);
}

/** A 5-point matrix whose diagonal changes its size and sign. */
export const mixedSigns = () =>
  mapEntries(fivePoint(7, 5), (value, row, column) => (row === column ? (5 + row) * (row % 3 ? 1 : -1) : value));

export function testMinres(openContext, precision, preconditioners) {
  const roundoff = UNIT_ROUNDOFF[precision];
  const solve = async (matrix, name, b, options) =>
    solveOnce(await openContext(), matrix, optionsOf(name, precision), b, options);

  test('MINRES gives the reference values for an indefinite Helmholtz problem', async () => {
    const rtol = precision === 'f32' ? 1e-4 : 1e-8;
    const { status, residuals, iterations, solution } = await solve(helmholtz(), 'minres', 1, { rtol });
    expect(status).toBe('converged');
    expect(residuals[10] / 31).toBeCloseTo(0.47179, 5);
    expect(solution[480]).toBeCloseTo(0.53407735, precision === 'f32' ? 4 : 7);
    if (precision !== 'f32') expect(Math.abs(iterations - 67)).toBeLessThanOrEqual(2);
  });

  test.each(preconditioners)('MINRES with %s follows ‖b − Ax‖₂ to the solution', async (preconditioner) => {
    const [matrix, x, name] = [mixedSigns(), randomValues(35), `minres+${preconditioner}`];
    const b = multiply(matrix, x);
    const { status, solution, residuals } = await solve(matrix, name, b);
    expect(status).toBe('converged');
    expect(relativeError(solution, x)).toBeLessThan(100 * roundoff);
    const third = await solve(matrix, name, b, { rtol: 0, maxIterations: 3 });
    expect(residuals[3] / residualNorm(matrix, third.solution, b)).toBeCloseTo(1, 4);
  });

  test('MINRES solves with zeros on the diagonal, and goes on past the solution without harm', async () => {
    for (const matrix of [saddlePoint(4), tridiagonal(2, [1, 0, 1]), tridiagonal(1, [0, -3, 0])]) {
      const x = randomValues(matrix.rows);
      const { solution } = await solve(matrix, 'minres', multiply(matrix, x), { rtol: 0, maxIterations: 70 });
      expect(relativeError(solution, x)).toBeLessThan(200 * roundoff);
    }
  });

  test('MINRES solves a singular system only if it has a solution', async () => {
    const values = graded(6, 10).map((value, k) => (k % 2 ? -value : value));
    const { matrix, b, x } = withSpectrum(9, 9, values, { symmetric: true });
    const { status, solution } = await solve(matrix, 'minres', b, { rtol: 1e-5 });
    expect(status).toBe('converged');
    expect(relativeError(solution, x)).toBeLessThan(2e-4);
    const outside = withSpectrum(9, 9, values, { symmetric: true, misfit: 0.1 }).b;
    const result = await solve(matrix, 'minres', outside, { maxIterations: 200 });
    expect(result.status).toBe('precision-limit');
  });
}
