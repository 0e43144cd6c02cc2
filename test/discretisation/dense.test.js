import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { expectDenseSolutions, ITERATIVE, RELAXATIONS, seedsFrom } from './against-dense.js';
import { denseSystem, expand, multiply } from './dense-reference.js';
import { randomProblem } from './random-problems.js';

test.each(Object.keys(ITERATIVE))('%s solves random problems as a dense solve does', async (name) => {
  const context = await cpuContext();
  const count = RELAXATIONS.includes(name) ? 12 : 60;
  await expectDenseSolutions(context, { ...ITERATIVE[name], precision: 'f64' }, seedsFrom(0, count), 1e-11);
  await expectDenseSolutions(context, { ...ITERATIVE[name], precision: 'df64' }, seedsFrom(102, count / 4), 1e-11);
});

test("'auto' does so on many more, and in f32", async () => {
  const context = await cpuContext();
  await expectDenseSolutions(context, { precision: 'df64' }, seedsFrom(200, 300), 1e-11);
  await expectDenseSolutions(context, { precision: 'f32' }, seedsFrom(200, 300), 1e-5);
});

/** Even points before odd ones; within each, those on an odd number of seams last. */
function redBlackOrder({ grid: { size }, boundary }, unknowns) {
  const onSeam = (index, axis) =>
    boundary[`${'xyz'[axis]}Min`].type === 'periodic' && size[axis] % 2 === 1 && index > 0 && index === size[axis] - 1;
  const rank = ({ at }) => 2 * (at.reduce((a, b) => a + b) % 2) + (at.filter(onSeam).length % 2);
  return unknowns.toSorted((a, b) => rank(a) - rank(b)).map(({ row }) => row);
}

test.each(['jacobi', 'sor', 'ssor'])('%s takes the textbook steps, and reports their residuals', async (method) => {
  const omega = method === 'jacobi' ? 0.8 : 1.3;
  for (const seed of seedsFrom(0, 90)) {
    const { problem, rhs } = randomProblem(seed);
    const system = denseSystem(problem, rhs);
    const { A, b, unknowns } = system;
    const forward = redBlackOrder(problem, unknowns);
    const order = method === 'ssor' ? [...forward, ...forward.toReversed()] : forward;
    const x = new Float64Array(b.length);
    const norms = [Math.hypot(...b)];
    for (let iteration = 0; iteration < 2; iteration++) {
      const seen = method === 'jacobi' ? x.slice() : x;
      for (const row of order)
        if (A[row][row]) x[row] += (omega * (b[row] - multiply([A[row]], seen)[0])) / A[row][row];
      norms.push(Math.hypot(...multiply(A, x).map((value, row) => b[row] - value)));
    }
    const solver = await owned(createPoissonSolver(await cpuContext(), problem, { method, omega, precision: 'f64' }));
    const { solution, residuals } = await solver.solve(rhs, { rtol: 0, maxIterations: 2 });
    expect(relativeError(solution, expand(system, x)), `seed ${seed}`).toBeLessThan(1e-13);
    expect(relativeError(residuals, norms.slice(0, residuals.length)), `seed ${seed}`).toBeLessThan(1e-13);
  }
});
