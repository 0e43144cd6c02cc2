import { createPoissonSolver, findModes } from 'gridsolve';
import { expect, test } from 'vitest';
import { positionsOf, worst } from '../quantities/measures.js';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';

const { hypot, PI } = Math;
const context = await cpuContext();
const square = (n) => ({ size: [n, n], domain: [0, 1].map(() => [-1.1, 1.13]) });
const drum = (type) => ({ distance: (x, y) => 1 - hypot(x, y), condition: { type } });

async function modesOf(problem, options) {
  const modes = await findModes(context, problem, { precision: 'f64', ...options });
  expect(modes.status).toBe('converged');
  return modes;
}

// The squares of the zeros of Bessel's functions, and of their derivatives.
test.each([
  ['dirichlet', [5.783186, 14.681971, 14.681971, 26.374616, 26.374616, 30.471262]],
  ['neumann', [0, 3.389958, 3.389958, 9.328363, 9.328363, 14.681971]],
])('a %s disc has its eigenvalues to second order', async (type, exact) => {
  const errors = [];
  for (const n of [17, 33]) {
    const { values, vectors } = await modesOf({ grid: square(n), shapes: [drum(type)] }, { count: 6 });
    errors.push(relativeError(values, exact));
    expect(worst(positionsOf(square(n)).map((at, i) => (hypot(...at) > 1) * vectors[1][i]))).toBe(0);
  }
  expect(errors[1]).toBeLessThan(Math.min(0.01, errors[0] / 3.5));
});

test('a cylinder has its axisymmetric modes, normalised over its volume', async () => {
  const problem = { grid: { size: [33, 33], coordinates: 'cylindrical' } };
  const { values, vectors } = await modesOf(problem, { count: 3, density: 2 });
  const exact = [5.783186 + PI * PI, 30.471262 + PI * PI, 5.783186 + 4 * PI * PI].map((value) => value / 2);
  expect(relativeError(values, exact)).toBeLessThan(4e-3);
  const solver = await owned(createPoissonSolver(context, problem));
  expect(await solver.integrate(vectors[0].map((u) => 2 * u * u))).toBeCloseTo(1, 10);
});

test.each([
  [9, { count: 12 }],
  [17, { count: 4 }],
  [17, { count: 3, near: 20 }],
])('modes round insulating and floating shapes solve their equation (%i, %o)', async (n, options) => {
  const body = { distance: (x, y) => hypot(Math.abs(x) - 0.5, y - 0.1) - 0.3, condition: { type: 'floating' } };
  const problem = { grid: square(n), boundary: { type: 'neumann' }, reaction: 1, shapes: [drum('neumann'), body] };
  const { values, vectors } = await modesOf(problem, options);
  const solver = await owned(createPoissonSolver(context, problem, { precision: 'f64' }));
  for (const [n, mode] of vectors.entries()) {
    const { solution } = await solver.solve(mode.map((u) => values[n] * u));
    expect(relativeError(solution, mode)).toBeLessThan(1e-7);
  }
  if (!options.near) expect(values[0]).toBeCloseTo(1, 10);
});
