import { expect, test } from 'vitest';
import * as small from '../../src/dense/small.js';
import { at, definite, distance, eigenResidual, eye, frobenius, fromRows, lossOfOrthogonality } from './matrices.js';
import { mapped, matrix, ofRank, random, relativeDistance, symmetrised, times, transposed } from './matrices.js';

const bound = (size) => 10 * size * 2 ** -53;
const square = (size, values) => ({ rows: size, columns: size, values });

const KINDS = {
  random: (n) => random(n, n, n),
  zero: (n) => matrix(n, n, () => 0),
  ones: (n) => matrix(n, n, () => 1),
  'low rank': (n) => ofRank(n, n, 2),
  graded: (n) => mapped(random(n, n), (value, i, j) => value * 10 ** (-i - j)),
  'graded upwards': (n) => mapped(random(n, n), (value, i, j) => value * 10 ** (3 * (i + j))),
  'badly balanced': (n) => mapped(random(n, n), (value, i, j) => value * 100 ** (i - j)),
  huge: (n) => mapped(random(n, n), (value) => value * 1e300),
  cyclic: (n) => matrix(n, n, (i, j) => +((j + 1) % n === i)),
  jordan: (n) => matrix(n, n, (i, j) => (i === j ? 2 : +(i === j + 1))),
  'nearly nilpotent': (n) => matrix(n, n, (i, j) => (j === i + 1 ? 1 : i === n - 1 && j === 0 ? 1e-30 : 0)),
  'repeated rotations': (n) => matrix(n, n, (i, j) => ((i ^ 1) === j ? j - i : +(j === i + 2))),
  skew: (n) => matrix(n, n, (i, j) => (Math.abs(i - j) === 1 ? i - j : 0)),
};

test.each(Object.keys(KINDS))('eigenproblems of %s matrices have small residuals', (kind) => {
  for (const n of [1, 2, 3, 4, 7, 30]) {
    const a = KINDS[kind](n);
    const { t, z } = small.realSchur(a.values, n);
    expect(lossOfOrthogonality(square(n, z))).toBeLessThan(bound(n));
    expect(relativeDistance(times(times(square(n, z), square(n, t)), transposed(square(n, z))), a)).toBeLessThan(
      bound(n),
    );
    const general = small.generalEigen(a.values, n);
    expect(eigenResidual(a, general.values, square(n, general.vectors), general.imaginary)).toBeLessThan(bound(n));
    expect(frobenius({ values: general.vectors }) ** 2).toBeCloseTo(general.imaginary.filter((x) => x >= 0).length, 10);
    const { values, vectors } = small.symmetricEigen(symmetrised(a).values, n);
    expect(eigenResidual(symmetrised(a), values, square(n, vectors))).toBeLessThan(bound(n));
    expect(lossOfOrthogonality(square(n, vectors))).toBeLessThan(bound(n));
    expect(values).toEqual(values.slice().sort());
  }
});

test('balancing recovers the eigenvalues of a badly scaled matrix', () => {
  const a = matrix(9, 9, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -(1e8 ** (i - j)) : 0));
  const values = small.generalEigen(a.values, 9).values.sort();
  values.forEach((value, k) => expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / 10), 9));
});

test('a mass matrix gives vectors that are orthonormal in it, and must be definite', () => {
  const [a, mass] = [symmetrised(random(21, 21)), definite(21, 2)];
  const { values, vectors } = small.symmetricEigenWithMass(a.values, mass.values, 21);
  const projected = (b) => times(transposed(square(21, vectors)), times(b, square(21, vectors)));
  expect(distance(projected(mass), eye(21))).toBeLessThan(1e-12);
  expect(
    relativeDistance(
      projected(a),
      mapped(eye(21), (one, i) => one * values[i]),
    ),
  ).toBeLessThan(1e-12);
  expect(small.symmetricEigenWithMass(mass.values, a.values, 21)).toBeUndefined();
});

test('LU solves, and least squares finds the shortest solution', () => {
  const [a, x] = [random(29, 29), random(29, 1, 2)];
  expect(distance({ ...x, values: small.luSolver(a.values, 29)(times(a, x).values) }, x)).toBeLessThan(1e-12);
  expect(
    small.luSolver(
      fromRows([
        [1, 2],
        [2, 4],
      ]).values,
      2,
    ),
  ).toBeUndefined();
  for (const [rows, columns, rank] of [
    [12, 5, 5],
    [12, 7, 3],
    [4, 9, 4],
  ]) {
    const b = ofRank(rows, columns, rank);
    const shortest = times(transposed(b), random(rows, 1, 5));
    const found = small.smallLeastSquares(b.values, rows, columns, times(b, shortest).values);
    expect(found.rank).toBe(rank);
    found.solution.forEach((value, i) => expect(value).toBeCloseTo(at(shortest, i, 0), 10));
  }
});
