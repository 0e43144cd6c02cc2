import { describe, expect, test } from 'vitest';
import { findEigenpairs, pageRank } from '../../src/index.js';
import { fivePoint, fromDense, fromRows, multiply, tridiagonal } from '../sparse/matrices.js';
import { cpuContext } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { ascending, fivePointSpectrum, nearest, orthonormalityError, residualOf, valueError } from './truth.js';

const context = await cpuContext();

async function pairsOf(matrix, options, residual = 1e-8) {
  const pairs = await findEigenpairs(context, matrix, { precision: 'f64', ...options });
  expect(pairs.status).toBe('converged');
  expect(residualOf(matrix, pairs, options.mass)).toBeLessThan(residual);
  const weigh = options.mass && ((x) => multiply(options.mass, x));
  if (!pairs.imaginary) expect(orthonormalityError(pairs.vectors, weigh)).toBeLessThan(1e-11);
  expect(context.stats().liveBuffers).toBe(0);
  return pairs;
}

async function expectRefusal(promise, message) {
  expect(await failureOf(promise)).toMatchObject({ code: 'invalid-input', message: expect.stringMatching(message) });
}

describe('symmetric matrices', () => {
  test('a textbook example', async () => {
    const matrix = fromDense([
      [338, -20, -90, 32],
      [-20, 17, 117, 70],
      [-90, 117, 324, -252],
      [32, 70, -252, 131],
    ]);
    expect(
      valueError((await pairsOf(matrix, { count: 4 })).values, [-142.407, 107.745, 297.255, 547.407]),
    ).toBeLessThan(1e-5);
    for (const method of ['power', 'inverse']) {
      expect((await pairsOf(matrix, { count: 1, method, which: 'smallest' })).values[0]).toBeCloseTo(-142.407, 3);
      expect((await pairsOf(matrix, { count: 1, method, which: 'largest' })).values[0]).toBeCloseTo(547.407, 3);
    }
  });

  test.each(['lobpcg', 'lanczos'])('%s finds both ends of an indefinite spectrum, by value', async (method) => {
    const [matrix, exact] = [fivePoint(13, 13, { shift: -5 }), fivePointSpectrum(13, 13).map((value) => value - 5)];
    expect(valueError((await pairsOf(matrix, { count: 5, method })).values, exact.slice(0, 5))).toBeLessThan(1e-13);
    expect(
      valueError((await pairsOf(matrix, { count: 5, method, which: 'largest' })).values, exact.slice(-5)),
    ).toBeLessThan(1e-13);
  });

  test('linear elements with their consistent mass', async () => {
    const [matrix, mass] = [tridiagonal(150, [-1, 2, -1]), tridiagonal(150, [1, 4, 1])];
    const angles = Array.from({ length: 150 }, (_, k) => (Math.PI * (k + 1)) / 151);
    const exact = angles.map((angle) => (2 * Math.sin(angle / 2) ** 2) / (2 + Math.cos(angle)));
    for (const [options, near] of [
      [{}, 0],
      [{ which: 'largest' }, 9],
      [{ near: exact[70] }, exact[70]],
    ]) {
      const { values } = await pairsOf(matrix, { count: 3, mass, ...options });
      expect(valueError(values, nearest(exact, near, 3))).toBeLessThan(1e-11);
    }
  });

  test('a graph has a zero for each part, and a graded matrix keeps its small eigenvalues', async () => {
    const rings = fromRows(150, (i) => [[i, 2], ...[1, 49].map((step) => [i - (i % 50) + ((i + step) % 50), -1])]);
    const exact = [0, 0, 0, 4 * Math.sin(Math.PI / 50) ** 2];
    for (const near of [undefined, 0])
      expect(valueError((await pairsOf(rings, { count: 4, near })).values, exact, 1)).toBeLessThan(1e-14);
    const graded = fromRows(150, (i) => [[i, 10 ** (i / 10)]]);
    expect(valueError((await pairsOf(graded, { count: 2 }, 1e-4)).values, [1, 10 ** 0.1])).toBeLessThan(1e-13);
  });

  test('a start that is the wrong eigenvector misleads nothing', async () => {
    const initial = Array.from({ length: 60 }, (_, i) => Math.sin((2 * Math.PI * (i + 1)) / 61));
    const { values } = await pairsOf(tridiagonal(60, [-1, 2, -1]), { count: 1, initial });
    expect(values[0]).toBeCloseTo(4 * Math.sin(Math.PI / 122) ** 2, 13);
  });
});

describe('other matrices', () => {
  const example = fromDense([
    [2, -0.1, 0.4],
    [0.3, -1, 0.4],
    [0.2, -0.1, 4],
  ]);

  test('inverse iteration and the power method on a textbook example', async () => {
    expect(valueError((await pairsOf(example, { count: 3 })).values, [-0.983, 1.954, 4.029])).toBeLessThan(3e-4);
    const inverse = await pairsOf(example, { count: 1, near: 2, method: 'inverse', initial: [1, 1, 1] });
    expect(1 / (inverse.values[0] - 2)).toBeCloseTo(-21.622, 3);
    const power = await pairsOf(example, { count: 1, method: 'power' });
    expect(power.values[0]).toBeCloseTo(4.029, 3);
    expect([inverse.method, power.method]).toEqual(['inverse', 'power']);
    expect(inverse.iterations).toBeLessThan(power.iterations / 3);
  });

  test('convection and diffusion', async () => {
    const cosine = (k, n) => 2 * Math.cos((Math.PI * (k + 1)) / (n + 1));
    const exact = ascending(
      Array.from({ length: 180 }, (_, k) => 4.3 - Math.sqrt(1.3) * cosine(k % 15, 15) - cosine(Math.floor(k / 15), 12)),
    );
    for (const [options, near] of [
      [{}, 0],
      [{ which: 'largest' }, 9],
      [{ near: exact[50] }, exact[50]],
    ]) {
      const { values, method } = await pairsOf(fivePoint(15, 12, { drift: 0.3 }), { count: 3, ...options });
      expect(valueError(values, nearest(exact, near, 3))).toBeLessThan(1e-10);
      expect(method).toBe('arnoldi');
    }
  });

  test.each(['smallest', 'largest'])('the %s complex pairs, with a count that splits one', async (which) => {
    // Each block of two rows has the eigenvalues k·(1 ± 2i), for k from 1 to 80.
    const blocks = fromRows(160, (i) => [
      [i, 1 + (i >> 1)],
      [i ^ 1, (i & 1 ? 1 : -4) * (1 + (i >> 1))],
    ]);
    const { values, imaginary, vectors } = await pairsOf(blocks, { count: 3, which });
    const [whole, split] = which === 'largest' ? [80, 79] : [1, 2];
    expect(valueError([...values, ...imaginary], [whole, whole, split, 2 * whole, -2 * whole, 2 * split])).toBeLessThan(
      1e-10,
    );
    expect(vectors).toHaveLength(4);
  });

  test('the power method says so when two moduli are equal', async () => {
    const options = { count: 1, method: 'power', maxIterations: 30 };
    const pairs = await findEigenpairs(
      context,
      fromDense([
        [0, -4],
        [1, 0],
      ]),
      options,
    );
    expect(pairs).toMatchObject({ converged: false, status: 'max-iterations', iterations: 30 });
  });

  test.each([
    [{ count: 4 }, /count is 4, but there are only 3/],
    [{ which: 'least' }, /which is 'least'/],
    [{ which: 'largest', near: 1 }, /which and near are both given/],
    [{ method: 'lobpcg' }, /needs a symmetric matrix, but the entry in row 0, column 1/],
    [{ method: 'power', near: 1 }, /For near, use/],
    [{ method: 'power', which: 'smallest' }, /cannot find the smallest/],
    [{ mass: example }, /mass is not symmetric/],
    [{ mass: tridiagonal(4, [0, 1, 0]) }, /mass has 4 rows, but matrix has 3/],
    [{ mass: tridiagonal(3, [1, 1, 1]) }, /mass is not positive definite/],
    [{ mass: tridiagonal(3, [0, NaN, 0]) }, /mass has NaN in row 0/],
    [{ initial: [0, 0, 0] }, /initial is 0 everywhere/],
    [{ density: 1 }, /no option 'density'/],
  ])('bad options are refused: %#', (options, message) =>
    expectRefusal(findEigenpairs(context, example, { count: 1, ...options }), message),
  );

  test('a matrix must be square', () =>
    expectRefusal(findEigenpairs(context, { ...example, columns: 4 }, { count: 1 }), /must be square/));
});

describe('PageRank', () => {
  const web = fromDense([
    [0, 1, 1, 1],
    [0, 0, 1, 1],
    [1, 0, 0, 0],
    [1, 0, 1, 0],
  ]);

  async function ranksOf(links, options) {
    const { ranks, converged } = await pageRank(context, links, { precision: 'f64', ...options });
    expect(converged).toBe(true);
    expect(context.stats().liveBuffers).toBe(0);
    return ranks;
  }

  test("Starke's four pages", async () => {
    expect(relativeError(await ranksOf(web, { damping: 1 }), [12 / 31, 4 / 31, 9 / 31, 6 / 31])).toBeLessThan(1e-13);
    const { ranks } = await pageRank(context, web);
    expect(ranks).toBeInstanceOf(Float32Array);
    expect(relativeError(ranks, [0.368151, 0.141809, 0.287962, 0.202078])).toBeLessThan(2e-6);
  });

  test('weights, a dangling node and personalization', async () => {
    // Every jump lands on node 0, which passes half of its rank on, in the ratio 1 : 3.
    const links = fromDense([
      [0, 1e300, 3e300],
      [0, 0, 0],
      [0, 0, 0],
    ]);
    const ranks = await ranksOf(links, { damping: 0.5, personalization: [7, 0, 0] });
    expect(relativeError(ranks, [8 / 12, 1 / 12, 3 / 12])).toBeLessThan(1e-13);
  });

  test('an undamped star is periodic, and its hub has a long row', async () => {
    const star = fromRows(301, (node) => (node ? [[0, 1]] : Array.from({ length: 300 }, (_, leaf) => [leaf + 1, 1])));
    const ranks = await ranksOf(star, { damping: 1 });
    expect(
      relativeError(
        ranks,
        ranks.map((_, node) => (node ? 1 / 600 : 1 / 2)),
      ),
    ).toBeLessThan(1e-13);
  });

  test('too few iterations is a status', async () => {
    expect(await pageRank(context, web, { maxIterations: 3 })).toMatchObject({ converged: false, iterations: 3 });
  });

  test.each([
    [web, { damping: 1.1 }, /damping must be from 0 to 1/],
    [web, { personalization: [1, 1] }, /4 values, one for each node/],
    [web, { personalization: [0, 0, 0, 0] }, /0 for every node/],
    [web, { personalization: [1, -1, 1, 1] }, /is -1 for node 1/],
    [web, { count: 1 }, /no option 'count'/],
    [
      fromDense([
        [0, -1],
        [1, 0],
      ]),
      {},
      /links has -1 in row 0, column 1/,
    ],
    [{ ...web, columns: 5 }, {}, /must be square/],
  ])('bad input is refused: %#', (links, options, message) =>
    expectRefusal(pageRank(context, links, options), message),
  );
});

test.each([
  [30, 1e30, 0],
  [30, 1e20, 0.5],
  [140, 1e12, 0.5],
  [140, 1e30, 0.5],
])('a string of %i points, one held by a penalty of %d, has its own eigenvalues near %d', async (n, penalty, near) => {
  const entry = (i, j) => (i === j ? (i ? 2 : penalty) : -(Math.abs(i - j) === 1));
  const matrix = fromDense(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j))));
  const exact = Array.from({ length: n - 1 }, (_, k) => 4 * Math.sin(((k + 1) * Math.PI) / (2 * n)) ** 2);
  const { values, status } = await findEigenpairs(context, matrix, { count: 2, near });
  expect(status).toBe('converged');
  expect(relativeError(values, nearest(exact, near, 2))).toBeLessThan(1e-10);
});

test('an undamped chain with a link too faint to balance has not converged', async () => {
  const links = {
    rows: 2,
    columns: 2,
    rowOffsets: Uint32Array.of(0, 2, 4),
    columnIndices: Uint32Array.of(0, 1, 0, 1),
    values: Float64Array.of(1, 1e-17, 2e-17, 1),
  };
  const context = await cpuContext();
  expect((await pageRank(context, links, { damping: 1 })).status).toBe('precision-limit');
  expect((await pageRank(context, links)).status).toBe('converged');
});
