// What 'auto' chooses, and how errors are estimated, where the hunt's small matrices cannot show it.
import { describe, expect, test } from 'vitest';
import { TUNINGS } from '../../src/backend/tuning.js';
import { finishSteps } from '../../src/base/steps.js';
import { assemble } from '../../src/index.js';
import { boundByDominance } from '../../src/sparse/accuracy/dominance.js';
import { estimateAmplification } from '../../src/sparse/accuracy/inverse-norm.js';
import { chooseRoute, iterativeRoute } from '../../src/sparse/choose-route.js';
import { checkSparseOptions } from '../../src/sparse/options.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { surveyOf } from '../../src/sparse/survey.js';
import { beam, factorOf, floating, knownSolution, rotated, saddlePoint, solveKnown } from '../direct/matrices.js';
import { cpuContext } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { eliminate } from './hunt.js';
import { fivePoint, fromDense, fromRows, multiply, randomMatrix, toDense, tridiagonal } from './matrices.js';
import { solveOnce } from './solve-once.js';
import { graded, withSpectrum } from './spectral-matrices.js';

const context = await cpuContext();

// prettier-ignore
test.each([
  ['f32', 1e-7, fromDense([[0, -1, 3000], [3000, 0, 2], [20, 0, 0]])],
  ['f32', 1e-7, fromDense([[0, 1, -300, 0], [0, 0, 1, 1000], [-10, 0, 0, -3], [10, 0, 0, 0]])],
  ['f64', 1e-12, fromDense([[0, 300, 0], [0, 0, -1], [-10, 0, 3000]])],
  ['f64', 1e-11, rotated(tridiagonal(2000, [-1, 2, -1]), 2)],
  ['f64', 1e-6, beam(1000)],
])('an ill-conditioned system converges in %s, to %d', async (precision, bound, matrix) => {
  const { status, error, errorEstimate } = await solveKnown(context, matrix, { method: 'auto', precision });
  expect(status).toBe('converged');
  expect(error).toBeLessThan(Math.min(bound, errorEstimate));
});

function choiceOf(choose, matrix, machine) {
  const survey = surveyOf(takeSnapshot(matrix, 'f32'), 'auto');
  const { plan } = finishSteps(choose(survey, checkSparseOptions(), TUNINGS[machine]));
  return `${plan.method}+${plan.preconditioner}`;
}

test.each([
  ['direct+none', chooseRoute, tridiagonal(3000, [-1, 2, -1]), 'hardware'],
  ['cg+amg', chooseRoute, tridiagonal(2 ** 15, [1, -2, 1]), 'hardware'],
  ['cg+jacobi', chooseRoute, tridiagonal(2 ** 15, [-1, 3, -1]), 'cpu'],
  ['cg+jacobi', iterativeRoute, beam(50), 'cpu'],
  ['minres+jacobi', iterativeRoute, fivePoint(9, 9, { shift: -0.9 }), 'cpu'],
  ['minres+spai', iterativeRoute, saddlePoint(5), 'cpu'],
  ['bicgstab+jacobi', iterativeRoute, fivePoint(6, 6, { drift: 2 }), 'cpu'],
  ['gmres+ilu', iterativeRoute, tridiagonal(1100, [-3, 2, 1.5]), 'cpu'],
  ['gmres+spai', iterativeRoute, tridiagonal(1100, [-3, 2, 1.5]), 'hardware'],
  ['gmres+spai', iterativeRoute, rotated(fivePoint(6, 6), 3), 'cpu'],
])("'auto' chooses %s (%#)", (choice, ...given) => expect(choiceOf(...given)).toBe(choice));

test("dominance bounds the condition number, and Hager's method finds it", () => {
  const dominant = [floating(5, 1e-6), tridiagonal(25, [1, 2, 1]), fivePoint(6, 4), randomMatrix(25, 1)];
  for (const csr of dominant) {
    const { condition } = eliminate(toDense(csr), new Float64Array(csr.rows));
    const { matrix } = takeSnapshot(csr, 'f64');
    const bound = finishSteps(boundByDominance(matrix)).condition / condition;
    const estimate = finishSteps(estimateAmplification(matrix, factorOf(csr))).condition / condition;
    expect([bound > 0.999, bound < 20, estimate > 1 / 3, estimate < 1.001]).toEqual([true, true, true, true]);
  }
});

describe('a matrix that is too large to factor for an estimate', () => {
  /** Regular blocks of 2 × 2, of which the first has the singular value `least`. */
  const pairs = (least) =>
    fromRows(34_000, (row) => [
      [row, 1],
      [row ^ 1, row < 2 ? 1 - least : 1.5 + (row % 3)],
    ]);

  test.each([
    ['multigrid', tridiagonal(2 ** 15, [-1, 2, -1]), { method: 'auto' }, 1e-4],
    ['a sample', pairs(0.01), { method: 'auto', restart: 10 }, 1e-4],
    ['a second solve', pairs(0.01), { method: 'gmres', restart: 10 }, 1e-4],
  ])('gets one by %s', async (_, matrix, options, bound) => {
    const { status, error, errorEstimate } = await solveKnown(context, matrix, options);
    expect([status, error <= errorEstimate, errorEstimate < bound]).toEqual(['converged', true, true]);
  });

  test('does not pass for solved where the residual hides the error', async () => {
    const { status, error, errorEstimate } = await solveKnown(context, pairs(1e-9), { method: 'gmres', restart: 10 });
    expect([status, error > 0.1, errorEstimate >= error]).toEqual(['precision-limit', true, true]);
  });

  test('gets a bound with a tolerance', async () => {
    const matrix = tridiagonal(2 ** 15, [-1, 2.01, -1]);
    const { error, errorEstimate } = await solveKnown(
      context,
      matrix,
      { method: 'cg', precision: 'f64' },
      { rtol: 1e-8 },
    );
    expect([error <= errorEstimate, errorEstimate < 1e-3]).toEqual([true, true]);
  });
});

describe.each(['f32', 'f64'])('a Laplacian with no boundary, in %s,', (precision) => {
  const problem = { grid: { size: [16, 16] }, boundary: { type: 'neumann' }, coefficient: (x, y) => 1 + x * y };
  const { matrix } = assemble(problem, 0);
  const x = knownSolution(matrix.rows);
  const b = multiply(matrix, x);

  test.each([undefined, 'amg'])('is solved up to a constant with preconditioner %s', async (preconditioner) => {
    const { status, solution, errorEstimate } = await solveOnce(context, matrix, { precision, preconditioner }, b);
    const shifted = Float64Array.from(solution, (value) => value - solution[0] + x[0]);
    expect(status).toBe('converged');
    expect(relativeError(shifted, x)).toBeLessThan(errorEstimate);
    expect(errorEstimate).toBeLessThan(precision === 'f32' ? 1e-4 : 1e-11);
  });

  test('may have parts of one row and of two', async () => {
    // prettier-ignore
    const pieces = fromDense([[0, 0, 0], [0, 3, -3], [0, -3, 3]]);
    const { status, method, solution } = await solveOnce(context, pieces, { precision }, [0, 6, -6]);
    expect([status, method, solution[1] - solution[2]]).toEqual(['converged', 'cg', expect.closeTo(2, 6)]);
  });

  test('is not called solved if the sources do not balance', async () => {
    const unbalanced = b.map((value) => value + 0.01 * Math.abs(value));
    expect(await solveOnce(context, matrix, { precision }, unbalanced)).toMatchObject({
      status: 'precision-limit',
      errorEstimate: Infinity,
    });
  });
});

test.each([
  [23, 9, 1],
  [9, 23, 0],
])('least squares of %i × %i have an estimate', async (rows, columns, misfit) => {
  const { matrix, b, x } = withSpectrum(rows, columns, graded(9, 100), { misfit });
  const { solution, errorEstimate } = await solveOnce(context, matrix, {}, b);
  expect(errorEstimate / relativeError(solution, x)).toSatisfy((ratio) => ratio >= 1 && ratio < 2);
});
