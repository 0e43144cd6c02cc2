// What gridsolve/dense promises on every backend, judged by the definitions and by published values.
import { cholesky, eig, eigh, leastSquares, lu, multiply, qr, solve, svd } from 'gridsolve/dense';
import { expect } from 'vitest';
import { UNIT_ROUNDOFF } from '../../src/base/precision.js';
import { failureOf } from '../support/numbers.js';
import { at, batchOf, definite, distance, eigenResidual, entryOf, eye, frobenius, fromRows } from './matrices.js';
import { lossOfOrthogonality, mapped, matrix, ofRank, random, relativeDistance, symmetrised } from './matrices.js';
import { times, timesDiagonal, transposed } from './matrices.js';

export const KINDS = {
  random: (m, n) => random(m, n, m + n),
  graded: (m, n) => mapped(random(m, n, 2), (value, i, j) => value * 10 ** ((6 * j) / n - (9 * i) / m)),
  'rank-deficient': (m, n) => ofRank(m, n, Math.ceil(n / 3)),
  constant: (m, n) => matrix(m, n, () => 1e30),
  sparse: (m, n) => matrix(m, n, (i, j) => ((i + 2 * j) % 7 === 1 && i % 3 ? 1e-30 : 0)),
};

const peak = (values) => Math.max(...Array.from(values, Math.abs));
const column = (values) => matrix(values.length, 1, (i) => values[i]);

/** Each measure of each factorisation of A, in units of n·ε. */
export async function backwardErrors(context, precision, a) {
  const options = { precision };
  const { lower, upper, permutation } = await lu(context, a, options);
  const { q, r } = await qr(context, a, options);
  const { u, values, v } = await svd(context, a, options);
  const b = random(a.columns, a.rows + 1);
  expect(peak(lower.values)).toBeLessThan(1 + 1e-6);
  expect([...values]).toEqual([...values].sort((x, y) => y - x));
  for (const triangle of [transposed(lower), upper, r]) {
    expect(frobenius(mapped(triangle, (value, i, j) => (i > j ? value : 0)))).toBe(0);
  }
  const errors = {
    product: distance(await multiply(context, a, b, options), times(a, b)) / (frobenius(a) * frobenius(b) || 1),
    lu: relativeDistance(
      times(lower, upper),
      mapped(a, (_, i, j) => at(a, permutation[i], j)),
    ),
    qr: relativeDistance(times(q, r), a),
    q: lossOfOrthogonality(q),
    svd: relativeDistance(times(timesDiagonal(u, values), transposed(v)), a),
    u: lossOfOrthogonality(u),
    v: lossOfOrthogonality(v),
  };
  if (a.rows === a.columns) {
    const [symmetric, positive] = [symmetrised(a), definite(a.rows, 3)];
    const pairs = await eigh(context, symmetric, options);
    const factor = (await cholesky(context, positive, options)).lower;
    expect(pairs.values).toEqual(pairs.values.slice().sort());
    errors.eigh = eigenResidual(symmetric, pairs.values, pairs.vectors);
    errors.vectors = lossOfOrthogonality(pairs.vectors);
    errors.cholesky = relativeDistance(times(factor, transposed(factor)), positive);
  }
  const unit = Math.max(a.rows, a.columns) * UNIT_ROUNDOFF[precision];
  return Object.entries(errors).map(([name, error]) => [name, error / unit]);
}

export async function expectStable(context, precision, a) {
  for (const [name, error] of await backwardErrors(context, precision, a)) {
    expect(error, `${name} of ${a.rows} × ${a.columns}`).toBeLessThanOrEqual(10);
  }
}

function expectDigits(values, expected, digits) {
  expect(values.length).toBe(expected.length);
  expected.forEach((value, i) => expect(values[i]).toBeCloseTo(value, digits));
}

/** From Richter and Wick, Ex. 3.15, 6.13 and 6.22, and Schwarz and Köckler, Ex. 6.1 and 6.6. */
// prettier-ignore
export async function expectPublishedValues(context, precision) {
  const options = { precision };
  const symmetric = fromRows([[338, -20, -90, 32], [-20, 17, 117, 70], [-90, 117, 324, -252], [32, 70, -252, 131]]);
  expectDigits((await eigh(context, symmetric, options)).values, [-142.407, 107.745, 297.255, 547.407], 3);
  const general = fromRows([[2, -0.1, 0.4], [0.3, -1, 0.4], [0.2, -0.1, 4]]);
  expectDigits((await eig(context, general, options)).values.sort(), [-0.983, 1.954, 4.029], 3);
  const a = fromRows([[2.3, 1.8, 1], [1.4, 1.1, -0.7], [0.8, 4.3, 2.1]]);
  expectDigits((await solve(context, a, column([1.2, -2.1, 0.6]), options)).solution.values, [0.34995, -0.98023, 2.1595], 4);
  const powers = fromRows([0.04, 0.32, 0.51, 0.73, 1.03, 1.42, 1.6].map((t) => [1, t, t * t]));
  const fit = await leastSquares(context, powers, column([2.63, 1.18, 1.16, 1.54, 2.65, 5.41, 7.67]), options);
  expectDigits(fit.solution.values, [2.749198, -5.954657, 5.607247], precision === 'f32' ? 4 : 6);
  expectDigits((await svd(context, powers, options)).values, [4.7962, 1.596202, 0.300009], 5);
}

// prettier-ignore
export async function expectSmallSingularValues(context, precision) {
  const tolerance = 200 * UNIT_ROUNDOFF[precision];
  for (const eta of precision === 'f32' ? [1e-5, 1e-8, 1e-11] : [1e-8, 1e-20]) {
    const a = fromRows([[eta ** 2, 1, 0, 0], [0, 1, eta, 0], [0, 0, 1, 1], [0, 0, 0, eta ** 2]]);
    expect(Math.abs((await svd(context, a, { precision })).values[3] / eta ** 3 - 1)).toBeLessThan(tolerance);
  }
  // Scaled rows or columns of an orthogonal matrix, in no order, have the scales as their singular values.
  const scales = Array.from({ length: 9 }, (_, i) => 10 ** (-2 * ((4 * i + 3) % 9)));
  const graded = timesDiagonal(mapped(eye(9), (one) => one - 2 / 9), scales);
  for (const a of [graded, transposed(graded)]) {
    const { values } = await svd(context, a, { precision });
    expect(peak(values.map((value, i) => value * 100 ** i - 1))).toBeLessThan(tolerance);
  }
}

/** Whole numbers make A·X exact, so X is the true solution. */
export async function expectHonestSolves(context, precision) {
  const whole = (a) => mapped(a, (value) => Math.round(64 * value));
  const hilbert = (n) => matrix(n, n, (i, j) => 232792560 / (i + j + 1));
  const growing = matrix(70, 70, (i, j) => (j === 69 ? 1 + (i % 3) : i === j ? 1 : -(i > j)));
  const scaled = mapped(whole(random(6, 6)), (value, i) => value * 2 ** (90 - 36 * i));
  for (const [a, count] of [
    [whole(random(37, 37)), 1],
    [whole(random(37, 37)), 41],
    [scaled, 2],
    [growing, 1],
    ...[3, 5, 7, 10].map((n) => [hilbert(n), 3]),
  ]) {
    const x = whole(random(a.rows, count, 7));
    const { solution, errorEstimate } = await solve(context, a, times(a, x), { precision });
    const error = peak(solution.values.map((value, i) => value - x.values[i])) / peak(x.values);
    expect(errorEstimate).toBeGreaterThanOrEqual(error);
    if (a.rows === 37) expect(errorEstimate).toBeLessThan(1e5 * UNIT_ROUNDOFF[precision]);
  }
  for (const singular of [
    matrix(3, 3, (i, j) => 3 * i + j + 1),
    matrix(3, 3, (i, j) => (3 * i + j + 1) / 10),
    ofRank(3, 3, 2),
    matrix(3, 3, () => 0),
  ]) {
    const b = times(singular, column([1, 1, 1]));
    const { message } = await failureOf(() => solve(context, batchOf([eye(3), singular]), b, { precision }));
    expect(message).toContain('a (batch entry 1) is singular');
  }
}

export async function expectLeastSquares(context, precision) {
  for (const [rows, columns, rank] of [
    [41, 35, 35],
    [13, 7, 3],
    [5, 11, 5],
    [6, 9, 2],
  ]) {
    const a = rank < Math.min(rows, columns) ? ofRank(rows, columns, rank) : random(rows, columns);
    // A last row of zeros leaves the last entry of b as the residual.
    const cut = rows > rank ? mapped(a, (value, i) => value * (i < rows - 1)) : a;
    const shortest = times(transposed(cut), random(rows, 2, 5));
    const b = mapped(times(cut, shortest), (value, i, j) => (rows > rank && i === rows - 1 ? 2 + j : value));
    const found = await leastSquares(context, cut, b, { precision });
    expect(found.rank).toBe(rank);
    expect(relativeDistance(found.solution, shortest)).toBeLessThan(500 * UNIT_ROUNDOFF[precision]);
    expect(found.residual).toBeCloseTo(rows > rank ? 3 : 0, 4);
  }
}

export async function expectMass(context, precision) {
  const size = 35;
  const units = Array.from({ length: size }, (_, i) => 10 ** (i % 7));
  const band = (middle, side) =>
    matrix(size, size, (i, j) => units[i] * units[j] * ([middle, side][Math.abs(i - j)] ?? 0));
  const mass = band(4, 1);
  const { values, vectors } = await eigh(context, band(2, -1), { mass, precision });
  const cosine = (k) => Math.cos(((k + 1) * Math.PI) / (size + 1));
  const bound = 10 * size * UNIT_ROUNDOFF[precision];
  expect(peak(values.map((value, k) => value - (1 - cosine(k)) / (2 + cosine(k))))).toBeLessThan(bound);
  expect(distance(times(transposed(vectors), times(mass, vectors)), eye(size))).toBeLessThan(bound);
}

/** Each entry of a batch gets the answer that it would get alone, whatever the others' scales. */
export async function expectBatches(context, precision) {
  const list = [1e-12, 1e15].map((unit, seed) => mapped(definite(6, seed), (value) => unit * value));
  const b = random(6, 2);
  const routines = [multiply, solve, leastSquares].map((routine) => (a) => routine(context, a, b, { precision }));
  routines.push(...[lu, cholesky, qr, eigh, eig, svd].map((routine) => (a) => routine(context, a, { precision })));
  const flat = (result) => Object.values(result.rows ? { result } : result).filter((part) => typeof part === 'object');
  for (const routine of routines) {
    const together = flat(await routine(batchOf(list)));
    for (const [entry, a] of list.entries()) {
      flat(await routine(a)).forEach((part, i) => {
        const alone = part.rows ? part : column(part);
        if (part.rows) expect([part.batch, together[i].batch]).toEqual([undefined, 2]);
        const own = entryOf({ ...alone, values: part.rows ? together[i].values : together[i] }, entry);
        expect(relativeDistance(own, alone)).toBeLessThan(100 * UNIT_ROUNDOFF[precision]);
      });
    }
  }
}

export const PROMISES = {
  'the published values': expectPublishedValues,
  'small singular values to their last digits': expectSmallSingularValues,
  'honest solves, and singular matrices refused': expectHonestSolves,
  'the shortest least-squares solution, its rank and its residual': expectLeastSquares,
  'the eigenpairs of a pencil': expectMass,
  'a batch the answers of its entries': expectBatches,
};
