import { createNonlinearSolver, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { bratu, cubic, SEALED, sinh, square } from './terms.js';

const context = await cpuContext();
const solverOf = (problem, precision = 'f64') => owned(createNonlinearSolver(context, problem, { precision }));
const disc = (x, y) => Math.hypot(x - 0.47, y - 0.52) - 0.23;
const withDisc = (condition, more) => ({ grid: square(22), shapes: [{ distance: disc, condition }], ...more });
const CYLINDER = { ...square(22), coordinates: 'cylindrical' };

test.each([
  ['a held disc', withDisc({ type: 'dirichlet', value: 3 }), sinh(30)],
  ['an insulated one', withDisc({ type: 'neumann', value: 1 }), sinh(30)],
  [
    'a Robin one, on cells',
    withDisc({ type: 'robin', alpha: 4, value: 9 }, { grid: { ...square(22), centering: 'cell' } }),
    cubic(100),
  ],
  ['a floating one', withDisc({ type: 'floating', flux: 5 }), sinh(30)],
  ['a floating one in a sealed box', withDisc({ type: 'floating', flux: 5 }, { boundary: SEALED }), cubic()],
  ['an insulated one in a sealed box', withDisc({ type: 'neumann' }, { boundary: SEALED }), cubic()],
  [
    'a ring in a sealed cylinder',
    withDisc({ type: 'neumann', value: 2 }, { grid: CYLINDER, boundary: SEALED }),
    cubic(),
  ],
])('round %s, the solution solves the linear problem that has the term as a source', async (_, problem, term) => {
  const source = (x, y) => (disc(x, y) < 0 ? NaN : 20 * x + y);
  const nonlinear = { ...term, value: (u, x, y) => (disc(x, y) < 0 ? undefined : term.value(u)) };
  const solver = await solverOf({ ...problem, nonlinear });
  const { solution, status, iterations } = await solver.solve(source);
  expect(status).toBe('converged');
  expect(iterations).toBeLessThanOrEqual(20);
  expect((await solver.solve(source, { initial: solution })).iterations).toBe(1);

  // A reaction, on both sides of the equation, keeps a sealed box regular.
  const linear = await owned(createPoissonSolver(context, { ...problem, reaction: 10 }, { precision: 'f64' }));
  const position = (i) => (problem.grid.centering === 'cell' ? (i + 0.5) / 22 : i / 21);
  const rhs = solution.map(
    (u, at) => source(position(at % 22), position(Math.floor(at / 22))) - term.value(u) + 10 * u,
  );
  expect(relativeError((await linear.solve(rhs)).solution, solution)).toBeLessThan(1e-12);

  const single = await (
    await solverOf({ ...problem, nonlinear }, 'f32')
  ).solve(source, { initial: solution.map((u) => 1.02 * u) });
  expect(single.converged && relativeError(single.solution, solution) <= single.errorEstimate).toBe(true);
});

// In the unit disc, −∇²u = λ·eᵘ has the solution 2·ln((1 + b) / (1 + b·r²)), with λ = 8b / (1 + b)².
test.each([
  [
    'a cylindrical grid',
    (n) => ({ grid: { size: [n + 1, 3], coordinates: 'cylindrical' }, boundary: { yMin: SEALED, yMax: SEALED } }),
  ],
  [
    'a shape',
    (n) => ({
      grid: { ...square(n + 1), spacing: 1.1 / n },
      boundary: SEALED,
      shapes: [{ distance: (x, y) => 1 - Math.hypot(x, y), condition: { type: 'dirichlet' } }],
    }),
  ],
])("Liouville's solution is met to second order with %s", async (_, problemOf) => {
  const b = 0.5;
  async function errorAt(n) {
    const { solution } = await (await solverOf({ ...problemOf(n), nonlinear: bratu((8 * b) / (1 + b) ** 2) })).solve(0);
    return Math.abs(solution[0] - 2 * Math.log(1 + b));
  }
  const [coarse, fine] = [await errorAt(16), await errorAt(64)];
  expect(fine).toBeLessThan(Math.min(2e-4, coarse / 10));
});
