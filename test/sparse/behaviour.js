// What every backend must do with sparse systems, held to dense f64 solutions and to residuals computed here.
import { describe, expect, test } from 'vitest';
import { createSparseSolver } from '../../src/index.js';
import { UNIT_ROUNDOFF } from '../../src/base/precision.js';
import { owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import {
  arrow,
  fivePoint,
  fromDense,
  mapEntries,
  multiply,
  norm,
  randomMatrix,
  residualNorm,
  solveDense,
  tridiagonal,
} from './matrices.js';
import { solveOnce } from './solve-once.js';

const KRYLOV = ['bicg', 'bicgstab', 'gmres'];

/** 'gmres+ilu' as options. */
export function optionsOf(name, precision) {
  const [method, preconditioner] = name.split('+');
  return { method, preconditioner, precision };
}

export function testBehaviour(openContext, precision, seeds) {
  const roundoff = UNIT_ROUNDOFF[precision];
  const solve = async (matrix, name, b, options) =>
    solveOnce(await openContext(), matrix, optionsOf(name, precision), b, options);

  async function expectSolution(matrix, name, x, roundings) {
    const result = await solve(matrix, name, multiply(matrix, x));
    expect(result.status, name).toBe('converged');
    expect(relativeError(result.solution, x), name).toBeLessThan(roundings * roundoff);
    return result;
  }

  test.each([
    { symmetric: true, dominance: 1.2, names: 'auto cg cg+jacobi cg+ssor cg+chebyshev cg+ic cg+mic bicg+ic' },
    { symmetric: false, dominance: 2, names: 'jacobi gauss-seidel ssor' },
    {
      symmetric: false,
      dominance: 1.2,
      names: 'auto bicg bicg+ilu bicg+ssor bicg+chebyshev bicgstab bicgstab+ilu gmres gmres+ssor',
    },
    { symmetric: false, dominance: 0.3, names: 'auto' },
  ])(
    'random matrices of dominance $dominance are solved as well as their condition allows by $names',
    async ({ names, ...kind }) => {
      for (const seed of seeds) {
        const size = 1 + ((seed * 37) % 70);
        const [matrix, b] = [randomMatrix(size, seed, kind), randomValues(size, seed)];
        const { solution, condition } = solveDense(matrix, b);
        for (const name of names.split(' ')) {
          const result = await solve(matrix, name, b);
          const label = `${name}, seed ${seed}`;
          expect(result.status, label).toBe('converged');
          expect(relativeError(result.solution, solution), label).toBeLessThan(8 * condition * roundoff);
        }
      }
    },
  );

  describe.each(KRYLOV)('%s', (method) => {
    const matrix = fivePoint(7, 5, { drift: 1 });
    const b = randomValues(35);

    test('stops at the first iteration that meets the tolerance, and lists its true residual last', async () => {
      const { status, solution, residuals, iterations } = await solve(matrix, `${method}+jacobi`, b, { rtol: 1e-3 });
      expect(status).toBe('converged');
      expect(residuals.findIndex((residual) => residual <= 1e-3 * norm(b))).toBe(iterations);
      expect(residuals[0]).toBeCloseTo(norm(b), 5);
      expect(residuals.at(-1) / residualNorm(matrix, solution, b)).toBeCloseTo(1, 2);
    });

    test('goes on past the solution without harm', async () => {
      const { solution, iterations } = await solve(matrix, method, b, { rtol: 0, maxIterations: 150 });
      expect(iterations).toBe(150);
      expect(relativeError(solution, solveDense(matrix, b).solution)).toBeLessThan(100 * roundoff);
      const atOnce = await solve(tridiagonal(5, [0, 3, 0]), method, 1, { rtol: 0, maxIterations: 20 });
      expect(relativeError(atOnce.solution, Array(5).fill(1 / 3))).toBeLessThan(4 * roundoff);
    });

    test('repeats its bits, and keeps nothing of an aborted solve', async () => {
      const uneven = mapEntries(matrix, (value, row) => value * 2 ** row);
      const solver = await owned(
        createSparseSolver(await openContext(), uneven, { method, preconditioner: 'jacobi', precision }),
      );
      const first = await solver.solve(b);
      const controller = new AbortController();
      await failureOf(solver.solve(b, { signal: controller.signal, onProgress: () => controller.abort() }));
      const zero = await solver.solve(0);
      expect([zero.status, zero.iterations, norm(zero.solution)]).toEqual(['converged', 0, 0]);
      expect(await solver.solve(b)).toEqual(first);
      const unchanged = await solver.solve(b, { initial: first.solution, atol: 1e30 });
      expect([unchanged.iterations, unchanged.solution]).toEqual([0, first.solution]);
    });

    test('gives the same counts and errors in any units', async () => {
      const plain = await solve(matrix, method, b, { rtol: 1e-4 });
      for (const factor of [2 ** -200, 2 ** 200]) {
        const scaled = mapEntries(matrix, (value) => value * factor);
        const result = await solve(
          scaled,
          method,
          b.map((value) => value * factor),
          { rtol: 1e-4 },
        );
        expect([result.iterations, result.solution]).toEqual([plain.iterations, plain.solution]);
      }
    });
  });

  test.each(['bicg', 'bicgstab'])(
    '%s begins again where its shadow fails, and admits a breakdown that lasts',
    async (method) => {
      // After one step the residual is orthogonal to its shadow.
      const matrix = fromDense([
        [1, 0, 0],
        [1, 2, 1],
        [0, 1, 4],
      ]);
      const { status, solution } = await solve(matrix, method, [1, 0, 0]);
      expect(status).toBe('converged');
      expect(relativeError(solution, [1, -4 / 7, 1 / 7])).toBeLessThan(20 * roundoff);
      const skew = await solve(
        fromDense([
          [0, 1],
          [-1, 0],
        ]),
        method,
        [1, 2],
      );
      expect([skew.status, norm(skew.solution)]).toEqual(['breakdown', 0]);
    },
  );

  test('a restart that is too short stagnates, and a full one does not', async () => {
    const cycle = fromDense([
      [0, 0, 1],
      [1, 0, 0],
      [0, 1, 0],
    ]);
    const solveWith = async (restart) =>
      solveOnce(await openContext(), cycle, { method: 'gmres', restart, precision }, [1, 0, 0], { maxIterations: 9 });
    expect((await solveWith(2)).status).toBe('max-iterations');
    const full = await solveWith(5000);
    expect([full.status, full.iterations, ...full.solution]).toEqual(['converged', 3, 0, 0, 1]);
  });

  test('no method claims to solve a singular system that has no solution', async () => {
    const neumann = mapEntries(tridiagonal(12, [-1, 2, -1]), (value, row, column) =>
      row === column && row % 11 === 0 ? 1 : value,
    );
    const emptyRow = fromDense([
      [2, 0, -1],
      [0, 0, 0],
      [-1, 0, 2],
    ]);
    for (const name of ['auto', 'cg', ...KRYLOV, 'cg+ic', 'gmres+ilu', 'gauss-seidel']) {
      for (const matrix of name.includes('+') || name === 'gauss-seidel' ? [neumann] : [neumann, emptyRow]) {
        const { converged } = await solve(matrix, name, 1, { maxIterations: 64 });
        expect(converged, name).toBe(false);
      }
    }
  });

  test("CG breaks down on an indefinite matrix, which 'auto' solves", async () => {
    const [matrix, x] = [fivePoint(8, 8, { shift: -0.9 }), randomValues(64)];
    expect((await solve(matrix, 'cg', multiply(matrix, x))).status).toBe('breakdown');
    await expectSolution(matrix, 'auto', x, 1000);
    await expectSolution(tridiagonal(30, [1, 1, 1]), 'auto', randomValues(30), 1000);
  });

  describe('a badly scaled matrix', () => {
    const [poisson, convection] = [fivePoint(9, 9), fivePoint(9, 9, { drift: 1 })];
    const scales = randomValues(81, 5).map((exponent) => 10 ** (4 * exponent));
    const x = randomValues(81);
    const unscaled = x.map((value, row) => value / scales[row]);
    const penalised = mapEntries(poisson, (value, row, column) => (row === column && row < 9 ? 1e17 : value));

    test.each([
      ['rows', mapEntries(convection, (value, row) => value * scales[row]), x, 'auto bicg+jacobi gmres+ilu'],
      [
        'columns',
        mapEntries(convection, (value, _, column) => value * scales[column]),
        unscaled,
        'auto bicgstab+jacobi',
      ],
      [
        'rows and columns',
        mapEntries(poisson, (value, row, column) => value * (scales[row] * scales[column])),
        unscaled,
        'auto cg+ic',
      ],
      ['a few diagonal entries', penalised, x, 'auto cg+ic gmres+ssor'],
      ['one dense row', arrow(3000, 7), randomValues(3000), 'auto gmres+ilu'],
    ])('is solved: %s', async (_, matrix, solution, names) => {
      for (const name of names.split(' ')) await expectSolution(matrix, name, solution, 500);
    });

    test('is not called solved by a method that saw only its large rows', async () => {
      for (const name of ['cg', ...KRYLOV]) {
        const { converged, solution } = await solve(penalised, name, multiply(penalised, x), { maxIterations: 64 });
        expect(converged, name).toBe(relativeError(solution, x) < 500 * roundoff);
      }
    });
  });
}
