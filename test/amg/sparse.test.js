import { describe, expect, test } from 'vitest';
import { buildInScope } from '../../src/backend/backend.js';
import { backendFor } from '../../src/backend/context.js';
import { createSparseSolver } from '../../src/index.js';
import { coarsenMatrix, createMatrixAmg, transposeMatrixHierarchy } from '../../src/sparse/amg-preconditioner.js';
import { takeSnapshot } from '../../src/sparse/snapshot.js';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError, seededRandom } from '../support/numbers.js';
import { fivePoint, fromRows, graphLaplacian, knownSolution } from './matrices.js';

async function solveKnown(matrix, method, rtol = 1e-8) {
  const { x, b } = knownSolution(matrix);
  const options = { method, preconditioner: 'amg', precision: 'f64' };
  const solver = await owned(createSparseSolver(await cpuContext(), matrix, options));
  const { converged, iterations, solution } = await solver.solve(b, { rtol, maxIterations: 100 });
  expect(converged).toBe(true);
  return { iterations, error: relativeError(solution, x) };
}

const wild = (index) => 10 ** Math.sin(index * index);
const signed = (index) => (index % 3 ? 1 : -1) * wild(index) ** 3;
const random = seededRandom(3);
const ring = (size) => Array.from({ length: size - 1 }, (_, i) => [i + 1, 1 + ((i + 1) % (size - 1)), 1]);
const spokes = (size) => Array.from({ length: size - 1 }, (_, i) => [0, i + 1, 1e-3]);
const scattered = (size) => Array.from({ length: 3 * size }, (_, i) => [i % size, Math.floor(size * random()), 1]);
const UPWIND = [14, -11, -1, -1, -1];

describe("the sparse preconditioner 'amg'", () => {
  test.each([
    ['the 5-point matrix of 20²', 'cg', 6, () => fivePoint(20)],
    ['the 5-point matrix of 80²', 'cg', 6, () => fivePoint(80)],
    ['its negative', 'auto', 6, () => fivePoint(30, [-4, 1, 1, 1, 1])],
    ['positive entries beside the diagonal', 'cg', 16, () => fivePoint(30, [4.5, 1, 1, 1, 1])],
    ['unknowns in different units', 'cg', 6, () => fivePoint(30, undefined, (i, j) => wild(i) * wild(j))],
    ['rows of any sign and size', 'gmres', 7, () => fivePoint(30, undefined, signed)],
    ['convection', 'bicgstab', 6, () => fivePoint(40, UPWIND)],
    ['convection', 'gmres', 10, () => fivePoint(40, UPWIND)],
    ['convection', 'bicg', 10, () => fivePoint(40, UPWIND)],
    ['an indefinite matrix', 'gmres', 12, () => fivePoint(30, [3.9, -1, -1, -1, -1])],
    ['an indefinite matrix', 'minres', 40, () => fivePoint(30, [3.9, -1, -1, -1, -1])],
    ['a wheel with a weak hub', 'cg', 7, () => graphLaplacian(5000, [...ring(5000), ...spokes(5000)], 1e-3)],
    ['a random graph', 'cg', 10, () => graphLaplacian(1000, scattered(1000), 1e-2)],
    ['a diagonal matrix', 'cg', 1, () => fromRows(300, (row) => [[row, row + 1]])],
    ['a small matrix that needs pivoting', 'gmres', 1, () => fivePoint(4, [1e-3, 1, -2, 3, 1])],
  ])('solves %s with %s in at most %i iterations', async (_, method, most, build) => {
    const { iterations, error } = await solveKnown(build(), method);
    expect(iterations).toBeLessThanOrEqual(most);
    expect(error).toBeLessThan(1e-4);
  });

  test('gives BiCG its exact transpose', async () => {
    const { matrix } = takeSnapshot(fivePoint(24, UPWIND, signed), 'f64');
    const hierarchy = coarsenMatrix(matrix, false);
    const backend = await backendFor(await cpuContext(), 'f64');
    const [u, v] = [1, 2].map((seed) => randomValues(24 * 24, seed));
    const form = async (hierarchy, left, right) => {
      const { scope, built } = await buildInScope(backend, (scope) =>
        createMatrixAmg({ scope, precision: 'f64', length: right.length }, hierarchy),
      );
      const z = scope.vector('f64', right.length);
      await backend.submit(() => built.apply(scope.upload('f64', right), z));
      return (await backend.read(z)).reduce((sum, value, at) => sum + value * left[at], 0);
    };
    expect((await form(transposeMatrixHierarchy(hierarchy), v, u)) / (await form(hierarchy, u, v))).toBeCloseTo(1, 10);
  });

  test('names a row whose diagonal is zero', async () => {
    const matrix = fromRows(2, (row) => [[1 - row, 1]]);
    const options = { method: 'gmres', preconditioner: 'amg' };
    const { code, message } = await failureOf(createSparseSolver(await cpuContext(), matrix, options));
    expect(code).toBe('invalid-input');
    expect(message).toMatch(/'amg' divides by the diagonal, which is zero in row 0/);
  });
});
