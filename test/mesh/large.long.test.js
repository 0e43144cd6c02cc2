import { createMeshSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { expectHonest, polynomial } from './behaviour.js';
import { atNodes, held, squareMesh } from './meshes.js';

test.for([
  [1, 184],
  [2, 92],
])('a large mesh of order %i takes a few cycles of multigrid', async ([order, n]) => {
  const { problem, exact, rhs } = polynomial(order, n);
  const solver = await owned(createMeshSolver(await cpuContext(), problem));
  const result = await solver.solve(rhs);
  expectHonest(result, atNodes(solver, exact), 1e-6);
  expect(result.preconditioner).toBe('amg');
  expect(result.iterations).toBeLessThanOrEqual(10);
  expect(result.errorEstimate).toBeLessThan(1e-5);
});

test('its estimate covers the rounding of the matrix, where a conductor floats on a far poorer one', async () => {
  const boundary = { left: held(0), right: { type: 'neumann', value: 1 } };
  const problem = { mesh: squareMesh(92, { jitter: 0.15 }), order: 2, coefficient: { west: 1, east: 1e9 }, boundary };
  const solver = await owned(createMeshSolver(await cpuContext(), problem));
  const { solution, errorEstimate } = await solver.solve(0);
  const error = relativeError(
    solution,
    atNodes(solver, (x) => Math.min(x, 0.5)),
  );
  expect(error).toBeLessThan(Math.min(1e-4, errorEstimate));
});

test('one of flat triangles is factored instead', async () => {
  const mesh = squareMesh(92, { jitter: 0.2, map: (x, y) => [x, y / 100] });
  const solver = await owned(createMeshSolver(await cpuContext(), { mesh, order: 2, boundary: { left: held(0) } }));
  const result = await solver.solve(2);
  expectHonest(
    result,
    atNodes(solver, (x) => x * (2 - x)),
    1e-6,
  );
  expect(result.method).toBe('direct');
});
