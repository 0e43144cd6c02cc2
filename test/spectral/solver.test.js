import { describe, expect, test } from 'vitest';
import { createPoissonSolver } from 'gridsolve';
import { denseSolve, denseSystem } from '../discretisation/dense-reference.js';
import { randomProblem } from '../discretisation/random-problems.js';
import { cpuContext } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { sineModes } from './exact-solution.js';

const context = await cpuContext();
const ACCURACY = { f32: 1e-6, df64: 1e-12, f64: 1e-12 };

async function solve(problem, rhs, options, solveOptions) {
  const solver = await createPoissonSolver(context, problem, options);
  return solver.solve(rhs, solveOptions).finally(() => solver.destroy());
}

describe.each(['f32', 'df64', 'f64'])("method 'fft' in %s", (precision) => {
  test.each([129, 100, 84])('reaches the exact discrete solution on %d² points', async (n) => {
    const { grid, rhs, exact } = sineModes(n);
    const { solution, status, method, iterations } = await solve({ grid }, rhs, { method: 'fft', precision });
    expect([status, method]).toEqual(['converged', 'fft']);
    expect(iterations).toBeLessThanOrEqual(3);
    expect(relativeError(solution, exact)).toBeLessThanOrEqual(ACCURACY[precision]);
  });

  test('agrees with elimination on random boxes', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const { problem: drawn, rhs: load } = randomProblem(seed);
      const sides = Object.entries(drawn.boundary).map(([name, side]) => [
        name,
        side.type === 'robin' ? { type: 'neumann', value: side.value } : side,
      ]);
      const problem = {
        grid: drawn.grid,
        boundary: Object.fromEntries(sides),
        coefficient: 2.5,
        reaction: seed % 4 ? 0 : 3,
      };
      const { solution, converged } = await solve(problem, load, { method: 'fft', precision });
      expect(converged, `seed ${seed}`).toBe(true);
      const error = relativeError(solution, denseSolve(denseSystem(problem, load)));
      expect(error, `seed ${seed}`).toBeLessThanOrEqual(ACCURACY[precision]);
    }
  });
});

test.each([
  [{ boundary: { xMin: { type: 'robin', alpha: 2 } } }, /Robin/],
  [{ coefficient: (x) => 1 + x }, /coefficient/],
  [{ reaction: (x) => x }, /reaction/],
  [{ fixed: { where: (x) => x === 0.5 } }, /fixed/],
  [{ solid: (x) => x === 0.5 }, /solid/],
])("method 'fft' names what it cannot solve, and a method that can: %#", async (changes, feature) => {
  const error = await failureOf(solve({ grid: { size: [9, 9] }, ...changes }, 1, { method: 'fft' }));
  expect(error.code).toBe('unsupported');
  expect(error.message).toMatch(feature);
  expect(error.message).toMatch(/'auto'/);
});

test.each([
  ['f32', 'fft', [129, 129], 'neumann', 1e-6],
  ['f32', 'auto', [128, 128], 'periodic', 1e-12],
  ['df64', 'auto', [65, 65], 'neumann', 1e-12],
  ['f32', 'auto', [100_001], 'neumann', 0],
])('%s %s solves a nearly singular box of %j', async (precision, method, size, type, reaction) => {
  const problem = { grid: { size }, boundary: { type }, reaction };
  const rhs = (x, y) => Math.cos(3 * x * x) + Math.sin(999 * x * y);
  const { solution, converged } = await solve(problem, rhs, { method, precision });
  const direct = await solve(problem, rhs, { method: 'fft', precision: 'f64' }, { rtol: 0, maxIterations: 1 });
  expect(converged).toBe(true);
  expect(relativeError(solution, direct.solution)).toBeLessThanOrEqual(ACCURACY[precision]);
});

describe("preconditioner 'fft'", () => {
  const options = { method: 'cg', preconditioner: 'fft', precision: 'f64' };

  test('agrees with elimination on random problems with every option', async () => {
    for (let seed = 0; seed < 120; seed++) {
      const { problem, rhs } = randomProblem(seed);
      const { solution, converged } = await solve(problem, rhs, options);
      expect(converged, `seed ${seed}`).toBe(true);
      expect(relativeError(solution, denseSolve(denseSystem(problem, rhs))), `seed ${seed}`).toBeLessThan(1e-10);
    }
  });

  const disc = (x, y) => Math.hypot(x - 0.4, y - 0.55) < 0.15;
  test.each([
    ['a varying coefficient', { coefficient: (x, y) => 1 + 3 * x * y }, 22, 22],
    ['a solid disc', { solid: disc }, 13, 14],
    ['Robin sides', { boundary: { type: 'robin', alpha: 1 } }, 11, 11],
    ['an electrode in an insulated box', { boundary: { type: 'neumann' }, fixed: { where: disc } }, 15, 27],
  ])('takes few iterations with %s', async (_, changes, ...bounds) => {
    for (const [level, n] of [33, 129].entries()) {
      const problem = { grid: { size: [n, n] }, ...changes };
      const { converged, iterations } = await solve(problem, (x, y) => 1 + x * y, options, { rtol: 1e-8 });
      expect(converged).toBe(true);
      expect(iterations).toBeLessThanOrEqual(bounds[level]);
    }
  });
});
