import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';

async function solve(problem, rhs, precision) {
  return (await owned(createPoissonSolver(await cpuContext(), problem, { precision }))).solve(rhs);
}

/** One problem, with lengths, k and u each in a unit of its own. */
function solveInUnits(length, k, u, precision) {
  const problem = {
    grid: { size: [41, 33], spacing: length / 40 },
    boundary: {
      xMin: { type: 'dirichlet', value: u / 10 },
      xMax: { type: 'robin', alpha: (2 * k) / length, value: (k * u) / length },
      yMin: { type: 'neumann', value: (-k * u) / length },
    },
    coefficient: (x) => k * (1 + x / length),
    reaction: (x) => (x < 0.11 * length ? k / length ** 2 : 0),
    solid: (x, y) => Math.abs(Math.hypot(x / length - 0.5, y / length - 0.4) - 0.21) < 0.03,
  };
  const rhs = randomValues(41 * 33).map((value) => ((50 + 100 * value) * k * u) / length ** 2);
  return solve(problem, rhs, precision);
}

test.each([
  [1e-9, 8.85e-12, 1],
  [1e6, 1e20, 1e-20],
  [1e-9, 1e30, 1e20],
])('results do not depend on units: lengths of %d, k of %d, u of %d', async (length, k, u) => {
  const expected = await solveInUnits(1, 1, 1, 'f64');
  for (const [precision, tolerance] of Object.entries({ f32: 1e-6, df64: 1e-12 })) {
    const { solution, rhsShift, converged } = await solveInUnits(length, k, u, precision);
    expect(converged).toBe(true);
    expect(
      relativeError(
        solution.map((value) => value / u),
        expected.solution,
      ),
    ).toBeLessThan(tolerance);
    expect(relativeError([(rhsShift * length ** 2) / k / u], [expected.rhsShift])).toBeLessThan(tolerance);
  }
});

test.each(['node', 'cell'])('a Robin side with a huge alpha is a Dirichlet side on %ss', async (centering) => {
  const grid = { size: [41, 33], centering };
  const held = await solve({ grid, boundary: { type: 'dirichlet', value: 1 } }, 20, 'f64');
  const { solution, converged } = await solve(
    { grid, boundary: { type: 'robin', alpha: 1e12, value: 1e12 } },
    20,
    'f32',
  );
  expect(converged).toBe(true);
  expect(relativeError(solution, held.solution)).toBeLessThan(1e-6);
});
