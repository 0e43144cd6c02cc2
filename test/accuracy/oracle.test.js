import { describe, expect, test } from 'vitest';
import { denseSolve, denseSystem, multiply } from '../discretisation/dense-reference.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { huntCase } from './cases.js';
import { HARD_PROBLEMS } from './hard-problems.js';
import { analyse, exactSolution, sensitivity } from './oracle.js';

describe('the oracle', () => {
  test.each(HARD_PROBLEMS)('gives the known value for $name', ({ problem, rhs, right: [index, value] }) => {
    expect(Math.abs(exactSolution(problem, rhs)[index] / value - 1)).toBeLessThan(2e-7);
  });

  test('is exact to the last bit where opposed fluxes cross a box that barely leaks', () => {
    const boundary = {
      xMin: { type: 'neumann', value: 1 },
      xMax: { type: 'neumann', value: -1 },
      yMin: { type: 'neumann' },
      yMax: { type: 'robin', alpha: 2 ** -40, value: (x) => 2 ** -40 * (0.5 - x) },
    };
    const exact = Float64Array.from({ length: 17 * 12 }, (_, i) => 0.5 - (i % 17) / 16);
    expect(relativeError(exactSolution({ grid: { size: [17, 12] }, boundary }, 0), exact)).toBeLessThan(2 ** -54);
  });

  test('shifts the sources of a torus, and returns a zero mean', () => {
    const torus = { grid: { size: [6, 4, 2], spacing: 1 }, boundary: { type: 'periodic' } };
    const mode = Float64Array.from({ length: 48 }, (_, i) => (i % 2 ? 1 : -1));
    expect(
      exactSolution(
        torus,
        mode.map((value) => 3 + 4 * value),
      ),
    ).toEqual(mode);
    expect(exactSolution(torus, 0.1).every((value) => value === 0)).toBe(true);
  });

  test('agrees with the dense reference on mild cases, in the solution and in the residual', () => {
    const cases = Array.from({ length: 300 }, (_, seed) => huntCase(seed, { points: 80 }));
    for (const { problem, rhs, description } of cases.filter(({ facts }) => facts.mild)) {
      const system = denseSystem(problem, rhs);
      const { solution, residualNorm } = analyse(problem, rhs);
      const dense = denseSolve(system);
      const scale = Math.max(1, ...dense.map(Math.abs));
      expect(Math.max(...dense.map((u, i) => Math.abs(u - solution[i]))) / scale, description).toBeLessThan(1e-9);
      const guess = randomValues(solution.length);
      const product = multiply(
        system.A,
        system.unknowns.map(({ index }) => guess[index]),
      );
      const norm = Math.hypot(...product.map((value, row) => system.b[row] - value));
      expect(Math.abs(residualNorm(guess) - norm), description).toBeLessThanOrEqual(1e-12 * norm);
    }
  });

  test('measures how far the sources cancel', () => {
    const line = { grid: { size: [65], spacing: 1 } };
    expect(sensitivity(line, 1)).toBe(1);
    // |f| = 1 raises a parabola of height 64²/8, and f = ±1 a zigzag of height ½.
    expect(sensitivity(line, (x) => (x % 2 ? 1 : -1))).toBe(1024);
  });
});
