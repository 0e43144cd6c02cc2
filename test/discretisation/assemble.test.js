import { assemble } from 'gridsolve';
import { expect, test } from 'vitest';
import { relativeError } from '../support/numbers.js';
import { denseSystem } from './dense-reference.js';
import { randomProblem } from './random-problems.js';

function toDense({ rows, columns, rowOffsets, columnIndices, values }) {
  return Array.from({ length: rows }, (_, row) => {
    const dense = new Float64Array(columns);
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) dense[columnIndices[at]] = values[at];
    return dense;
  });
}

test('random problems give the documented rows, halved at sides, symmetric and in order', () => {
  let singular = 0;
  for (let seed = 0; seed < 600; seed++) {
    const { problem, rhs } = randomProblem(seed);
    const expected = denseSystem(problem, rhs);
    const { matrix, rhs: b, indices } = assemble(problem, rhs);
    const dense = toDense(matrix);
    const errors = dense.map((row, i) =>
      relativeError(
        row,
        expected.A[i].map((value) => value * expected.volumes[i]),
      ),
    );
    const { rowOffsets, columnIndices } = matrix;
    const ascending = columnIndices.every((column, at) => rowOffsets.includes(at) || column > columnIndices[at - 1]);

    expect([...indices], `seed ${seed}`).toEqual(expected.unknowns.map(({ index }) => index));
    expect(Math.max(0, ...errors), `seed ${seed}`).toBeLessThan(1e-14);
    expect(
      relativeError(
        b,
        expected.b.map((value, i) => value * expected.volumes[i]),
      ),
      `seed ${seed}`,
    ).toBeLessThan(1e-13);
    expect(ascending && dense.every((row, i) => row.every((value, j) => value === dense[j][i]))).toBe(true);
    singular += expected.singular.length > 0;
  }
  expect(singular).toBeGreaterThan(100);
});

test('a rod with one insulated end', () => {
  const boundary = { xMin: { type: 'dirichlet', value: 3 }, xMax: { type: 'neumann', value: 5 } };
  const { matrix, rhs, indices } = assemble({ grid: { size: [3] }, boundary }, 2);
  expect([...matrix.values]).toEqual([8, -4, -4, 4]);
  expect([...rhs]).toEqual([2 + 4 * 3, 1 + 2 * 5]);
  expect([...indices]).toEqual([1, 2]);
});

test('a constant load on a singular region is shifted to exactly 0', () => {
  const { rhs } = assemble({ grid: { size: [37, 11] }, boundary: { type: 'neumann' } }, 0.1);
  expect(rhs).toEqual(new Float64Array(37 * 11));
});

test('no unknowns give an empty system, and a huge grid is refused', () => {
  expect(assemble({ grid: { size: [4, 4] }, solid: 1 }, 1).matrix).toMatchObject({ rows: 0, columns: 0 });
  expect(() => assemble({ grid: { size: [1e5, 1e5] } }, () => 1)).toThrow(/up to 67108864 points/);
});
