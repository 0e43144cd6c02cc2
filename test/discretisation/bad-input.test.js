import { createPoissonSolver, GridsolveError } from 'gridsolve';
import { expect, test } from 'vitest';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf } from '../support/numbers.js';

const grid = { size: [5, 4] };
const ones = (index, value) => new Array(20).fill(1).with(index, value);
const withGrid = (options) => ({ grid: { ...grid, ...options } });

test.each([
  [/problem must be an object/, undefined],
  [/grid must be an object/, {}],
  [/problem has no option 'coeficient'/, { grid, coeficient: 2 }],
  [/grid has no option 'shape'/, withGrid({ shape: [3] })],
  [/grid.size must list the points along 1 to 3 axes/, withGrid({ size: 5 })],
  [/grid.size must list/, withGrid({ size: [3, 3, 3, 3] })],
  [/grid.size\[1\] must be a whole number of at least 3, but is 4.5/, withGrid({ size: [5, 4.5] })],
  [/grid.size\[0\] must be a whole number of at least 3, but is 2/, withGrid({ size: [2, 2] })],
  [/grid.size\[0\] must be a whole number of at least 1, but is 0/, withGrid({ size: [0], centering: 'cell' })],
  [/grid.centering is 'center'/, withGrid({ centering: 'center' })],
  [/grid.domain\[0\] is empty/, withGrid({ size: [5], domain: [[1, 1]] })],
  [/grid.domain must be an array of 2/, withGrid({ domain: [[0, 1]] })],
  [/grid.domain\[0\] must be an array of 2 numbers/, withGrid({ domain: [0, 1] })],
  [/both domain and spacing/, withGrid({ size: [5], domain: [[0, 1]], spacing: 1 })],
  [/grid.spacing must be a finite number above 0, but is 0/, withGrid({ spacing: [1, 0] })],
  [/grid.spacing must be an array of 2/, withGrid({ spacing: [1] })],
  [/out of range. Choose other units/, withGrid({ spacing: 1e-200 })],
  [/boundary must be an object/, { grid, boundary: 'neumann' }],
  [/boundary has no option 'left'/, { grid, boundary: { left: { type: 'neumann' } } }],
  [/boundary.type is 'Neumann'/, { grid, boundary: { type: 'Neumann' } }],
  [/boundary.type is undefined/, { grid, boundary: { value: 1 } }],
  [/2D grid has no side zMin/, { grid, boundary: { zMin: { type: 'neumann' } } }],
  [/boundary.yMax is periodic, but yMin is not/, { grid, boundary: { yMax: { type: 'periodic' } } }],
  [/both one condition for all sides and xMin/, { grid, boundary: { type: 'neumann', xMin: { type: 'dirichlet' } } }],
  [/'periodic', which takes no value/, { grid, boundary: { type: 'periodic', value: 1 } }],
  [/'neumann', which takes no alpha/, { grid, boundary: { type: 'neumann', alpha: 1 } }],
  [/boundary.xMin.alpha must be a number of at least 0/, { grid, boundary: { xMin: { type: 'robin', alpha: -1 } } }],
  [/boundary.alpha must be .* but is undefined/, { grid, boundary: { type: 'robin' } }],
  [/boundary.value has length 5, but 20/, { grid, boundary: { type: 'dirichlet', value: [1, 2, 3, 4, 5] } }],
  [
    /boundary.xMax.value is NaN at point \(4, 1\)/,
    { grid, boundary: { xMax: { type: 'neumann', value: ones(9, NaN) } } },
  ],
  [/coefficient is 0. It must be above 0/, { grid, coefficient: 0 }],
  [/coefficient is -1 at point \(2, 1\), index 7/, { grid, coefficient: ones(7, -1) }],
  [/coefficient is Infinity at point \(0, 0\)/, { grid, coefficient: (x) => 1 / x }],
  [/coefficient is '2' at point \(3, 0\)/, { grid, coefficient: ones(3, '2') }],
  [/coefficient must be a finite number, an array or a function/, { grid, coefficient: NaN }],
  [/reaction is -0.25 at point \(3, 0\)/, { grid, reaction: (x) => 0.5 - x }],
  [/solid has length 19, but 20 values are expected/, { grid, solid: new Uint8Array(19) }],
  [/solid is undefined at point \(0, 0\)/, { grid, solid: () => {} }],
  [/fixed must be an object/, { grid, fixed: ones(0, 0) }],
  [/fixed.where must be/, { grid, fixed: { value: 1 } }],
  [/fixed.where has length 1/, { grid, fixed: { where: [1] } }],
  [/fixed.value is NaN at point \(1, 3\)/, { grid, fixed: { where: 1, value: Float32Array.from(ones(16, NaN)) } }],
])('refuses: %s', async (message, problem) => {
  const error = await failureOf(async () => createPoissonSolver(await cpuContext(), problem));
  expect(error).toBeInstanceOf(GridsolveError);
  expect(error.code).toBe('invalid-input');
  expect(error.message).toMatch(message);
});

test('values are read only where they apply', async () => {
  const boundary = { type: 'dirichlet', value: ones(7, NaN) };
  const fixed = { where: (x) => x === 0.5, value: (x) => (x === 0.5 ? 1 : NaN) };
  const solver = await owned(createPoissonSolver(await cpuContext(), { grid, boundary, fixed }));
  for (const value of (await solver.solve(0)).solution) expect(value).toBeCloseTo(1, 6);
});

test('a constant stencil costs only its boundary', () => {
  let calls = 0;
  const n = 8193;
  const before = process.memoryUsage().arrayBuffers;
  const boundary = { yMin: { type: 'dirichlet', value: () => ++calls } };
  const { constantStencil, unknowns } = discretise(describeProblem({ grid: { size: [n, n] }, boundary }));
  expect([constantStencil, unknowns, calls]).toEqual([true, (n - 2) ** 2, n]);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(100 * n);
});
