import { describe, expect, test } from 'vitest';
import { createSparseSolver } from '../../src/index.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { arrow, fivePoint, fromDense, fromRows, multiply, tridiagonal } from '../sparse/matrices.js';
import { cpuContext } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { analysisOf, AWKWARD, beam, factorOf, floating, knownSolution, ORDERINGS, rotated } from './matrices.js';
import { rowsOf, scattered, solveKnown, transposed } from './matrices.js';

const context = await cpuContext();
const F64 = { precision: 'f64' };
const refusal = (matrix, options) => failureOf(createSparseSolver(context, matrix, { method: 'direct', ...options }));

describe('one pass of the factor, with no refinement to hide behind', () => {
  test.each(AWKWARD)('solves %s in every ordering', async (_, matrix, bound) => {
    for (const ordering of ORDERINGS) {
      const { error, method } = await solveKnown(context, matrix, { ...F64, ordering }, { maxIterations: 1 });
      expect(method).toBe('direct');
      expect(error, ordering).toBeLessThan(10 * bound);
    }
  });

  test.each([
    ['rotated rows', rotated(tridiagonal(2000, [-1, 2, -1]), 2), 1e-11],
    ['a beam', beam(1000), 1e-5],
    ['a dense row, which is summed in pieces', arrow(9000, 17), 1e-13],
    ['a diagonal', fromRows(500, (row) => [[row, row - 0.5]]), 1e-15],
    ['a matrix that is nearly singular', floating(20, 1e-8), 1e-4],
  ])('solves %s', async (_, matrix, bound) => {
    expect((await solveKnown(context, matrix, F64, { maxIterations: 1 })).error).toBeLessThan(bound);
  });

  test('solves with the matrix and its transpose on the host, through delayed pivots', () => {
    let delays = 0;
    for (let seed = 0; seed < 12; seed++) {
      const matrix =
        seed % 2 ? scattered(20 * seed, seed) : fivePoint(12, 9 + seed, { shift: -3.97, drift: seed / 1000 });
      const { unit } = takeSnapshot(matrix, 'f64');
      const factor = factorOf(matrix);
      const x = knownSolution(matrix.rows);
      const inCallersUnits = (values) => values.map((value) => value / unit);
      expect(relativeError(inCallersUnits(factor.solve(multiply(matrix, x))), x)).toBeLessThan(1e-9);
      expect(relativeError(inCallersUnits(factor.solveTransposed(multiply(transposed(matrix), x))), x)).toBeLessThan(
        1e-9,
      );
      if (factor.entries > analysisOf(matrix).entries) delays++;
    }
    expect(delays).toBeGreaterThan(5);
  });
});

test('a definite matrix gets Cholesky, and an indefinite one LU', () => {
  const kinds = [{}, { factor: -1 }, { shift: -1 }, { drift: 1e-9 }].map(
    (more) => factorOf(fivePoint(9, 9, more)).kind,
  );
  expect(kinds).toEqual(['cholesky', 'cholesky', 'lu', 'lu']);
});

test.each([
  ['f32', 2e-6],
  ['df64', 1e-12],
  ['f64', 1e-14],
])('a default solve converges in %s', async (precision, bound) => {
  const { status, error } = await solveKnown(context, fivePoint(23, 21, { drift: 1 }), { precision });
  expect(status).toBe('converged');
  expect(error).toBeLessThan(bound);
});

describe('bad input', () => {
  const withRow = (matrix, at, entriesOf) => {
    const rows = rowsOf(matrix);
    return fromRows(matrix.rows, (row) => (row === at ? entriesOf(rows) : rows[row]));
  };
  const grid = fivePoint(12, 12);
  const blend = (rows) => [...rows[7].map(([at, v]) => [at, 0.3 * v]), ...rows[90].map(([at, v]) => [at, -0.7 * v])];

  test.each([
    ['an empty row', withRow(grid, 31, () => []), /whatever its values: row 31 /],
    // prettier-ignore
    ['two rows in one column', fromDense([[1, 1, 1], [0, 0, 2], [0, 0, 3]]), /whatever its values: row [12] /],
    ['a repeated row', withRow(grid, 50, (rows) => rows[51]), /singular.* row 5[01] /],
    ['a rounded combination of rows', withRow(grid, 50, blend), /singular.* row (7|50|90) /],
    ['a Laplacian with no boundary', floating(40), /singular.* row \d+ /],
  ])('%s is refused, with a row that is at fault', async (_, matrix, message) => {
    for (const ordering of ORDERINGS) {
      const error = await refusal(matrix, { ordering });
      expect([error.code, error.message]).toEqual(['invalid-input', expect.stringMatching(message)]);
    }
  });

  test('a matrix that is not square is refused', async () => {
    expect(
      (
        await refusal({
          ...fromDense([
            [1, 0],
            [1, 1],
          ]),
          columns: 3,
        })
      ).message,
    ).toMatch(/2 rows and 3 columns/);
  });

  test('factors that would not fit are refused before they are allocated', async () => {
    const error = await refusal(arrow(20_000, 0), { ordering: 'natural' });
    expect(error.code).toBe('out-of-memory');
    expect(error.message).toMatch(/400000000 entries \(3052 MiB\).*ordering 'auto', or method 'cg'/);
  });

  test.each([
    [{ method: 'cg', ordering: 'rcm' }, "Method 'cg' takes no ordering"],
    [{ preconditioner: 'ilu' }, "Method 'direct' takes no preconditioner"],
    [{ method: 'auto', ordering: 'rcm', preconditioner: 'ic' }, "Method 'direct' takes no preconditioner"],
    [{ restart: 5 }, "Method 'direct' takes no restart"],
    [{ ordering: 'amd' }, "ordering is 'amd'"],
    [{ signal: new AbortController() }, 'signal must be an AbortSignal'],
    [{ onProgress: 1 }, 'onProgress must be a function'],
  ])('%o is refused', async (options, message) => {
    expect((await refusal(grid, options)).message).toContain(message);
  });
});

test("an ordering with 'auto' selects 'direct'", async () => {
  expect((await solveKnown(context, fivePoint(5, 5), { method: 'auto', ordering: 'rcm' })).method).toBe('direct');
});

describe('a long factorisation', () => {
  const matrix = fivePoint(170, 170);

  test('reports its progress, and lets timers run', async () => {
    const reports = [];
    let ticks = 0;
    const timer = setInterval(() => ticks++, 1);
    const onProgress = (progress) => reports.push({ ...progress, ticks });
    (await createSparseSolver(context, matrix, { method: 'direct', onProgress })).destroy();
    clearInterval(timer);
    expect(reports[0].phase).toBe('ordering');
    expect(reports.at(-1)).toMatchObject({ phase: 'factoring', fraction: 1 });
    expect(reports.every(({ fraction }) => fraction >= 0 && fraction <= 1)).toBe(true);
    expect(reports.at(-1).ticks).toBeGreaterThan(0);
  });

  test.each(['ordering', 'factoring'])('can be aborted while %s, and leaves nothing allocated', async (phase) => {
    const before = context.stats().liveBytes;
    const controller = new AbortController();
    const onProgress = (progress) => progress.phase === phase && controller.abort('enough');
    expect(await refusal(matrix, { signal: controller.signal, onProgress })).toBe('enough');
    expect(context.stats().liveBytes).toBe(before);
  });
});
