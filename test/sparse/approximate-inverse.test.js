import { expect, test } from 'vitest';
import { inverseFactor } from '../../src/sparse/approximate-inverse/factorised.js';
import { frobeniusInverse } from '../../src/sparse/approximate-inverse/frobenius.js';
import { entryAt } from '../../src/sparse/approximate-inverse/sparse-rows.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { cpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { optionsOf } from './behaviour.js';
import { arrow, fivePoint, fromRows, multiply, randomMatrix, toDense } from './matrices.js';
import { saddlePoint } from './minres-behaviour.js';
import { solveOnce } from './solve-once.js';

const columnOf = (matrix, column) => matrix.diagonal.map((_, row) => entryAt(matrix, row, column));

test('the 5-point matrix gets 17/61 and 3/61 far from the edge', () => {
  const { matrix, unit } = takeSnapshot(fivePoint(9, 9), 'f64');
  const expected = Array.from({ length: 81 }, (_, row) => ({ 0: 17, 1: 3, 9: 3 })[Math.abs(row - 40)] ?? 0);
  const found = columnOf(frobeniusInverse(matrix), 40).map((value) => (61 * value) / unit);
  expect(relativeError(found, expected)).toBeLessThan(1e-14);
});

test.each([
  ['a nonsymmetric matrix', randomMatrix(60, 4, { dominance: 0.5 })],
  ['a matrix with a dense column', arrow(600, 2)],
])('no entry of M can lower ‖AM − I‖ for %s', (_, csr) => {
  const { matrix, unit } = takeSnapshot(csr, 'f64');
  const [inverse, dense] = [frobeniusInverse(matrix), toDense(csr)];
  for (let j = 0; j < 20; j++) {
    const column = columnOf(inverse, j);
    const residual = multiply(csr, column).map((value, row) => value / unit - Number(row === j));
    expect(column.some(Boolean)).toBe(true);
    column.forEach((value, k) => {
      if (value) expect(residual.reduce((sum, r, row) => sum + r * dense[row][k], 0)).toBeCloseTo(0, 10);
    });
  }
});

test('a dense row and column leave both forms sparse', () => {
  const { matrix } = takeSnapshot(arrow(5000, 4999), 'f64');
  for (const invert of [frobeniusInverse, inverseFactor]) expect(invert(matrix).values.length).toBeLessThan(5100);
});

test('the factor scales the diagonal of GᵀAG to ±1', () => {
  const csr = saddlePoint(5);
  const { matrix, unit } = takeSnapshot(csr, 'f64');
  const factor = inverseFactor(matrix);
  for (let j = 0; j < csr.rows; j++) {
    const g = columnOf(factor, j);
    expect(multiply(csr, g).reduce((sum, value, row) => sum + value * g[row], 0) / unit).toBeCloseTo(
      j < 8 ? -1 : 1,
      12,
    );
  }
});

const rotated = fromRows(90, (row) => [
  [(row + 7) % 90, 4],
  [(row + 8) % 90, -1],
]);

test.each([
  ['cg minres', 'the 5-point matrix', fivePoint(20, 20)],
  ['gmres bicg bicgstab', 'convection', fivePoint(20, 20, { drift: 1 })],
  ['minres gmres bicg bicgstab', 'a saddle point', saddlePoint(9)],
  ['gmres', 'rotated rows', rotated],
])('%s need fewer iterations for %s', async (methods, _, matrix) => {
  const x = randomValues(matrix.rows);
  const solve = async (name) =>
    solveOnce(await cpuContext(), matrix, optionsOf(name, 'f64'), multiply(matrix, x), { rtol: 1e-9 });
  for (const method of methods.split(' ')) {
    const result = await solve(`${method}+spai`);
    expect(result, method).toMatchObject({ status: 'converged', preconditioner: 'spai' });
    expect(relativeError(result.solution, x), method).toBeLessThan(1e-6);
    expect(result.iterations, method).toBeLessThan(0.75 * (await solve(method)).iterations);
  }
});
