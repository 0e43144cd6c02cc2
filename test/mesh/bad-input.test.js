import { createMeshSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { held, squareMesh } from './meshes.js';

const context = await cpuContext();
const mesh = squareMesh(2);
const withTriangle = (...corners) => ({ mesh: { ...mesh, triangles: [...mesh.triangles, ...corners] } });
const withEdge = (odd) => ({ mesh: { ...mesh, edges: { odd } }, boundary: { odd: held(0) } });
const refusal = (message) => ({ code: 'invalid-input', message: expect.stringMatching(message) });

test.for([
  [withTriangle(0, 1, 2), /triangle 8 has no area/],
  [withTriangle(0, 0, 4), /triangle 8 has no area/],
  [{ mesh: { points: [0.1, 0.1, 0.2, 0.4, 0.3, 0.7], triangles: [0, 1, 2] } }, /triangle 0 has no area/],
  [withTriangle(3, 1, 0), /triangles 0 and 8 overlap/],
  [withTriangle(0, 1, 9), /triangles\[26\] is 9/],
  [{ mesh: { ...mesh, points: mesh.points.with(3, NaN) } }, /of point 1, is NaN/],
  [{ mesh: undefined }, /mesh must be an object/],
  [{ order: 3 }, /order is 3/],
  [{ solid: 0 }, /no option 'solid'/],
  [{ boundary: { lefty: held(0) } }, /unknown edge 'lefty'.*'left', 'right', 'bottom', 'top', 'middle'/],
  [{ boundary: { constructor: held(0) } }, /unknown edge 'constructor'/],
  [{ boundary: { ['__proto__']: held(0) } }, /unknown edge '__proto__'/],
  [{ boundary: new Map() }, /boundary must be a condition/],
  [{ boundary: { left: { type: 'periodic' } } }, /'periodic'. Use one of 'dirichlet', 'neumann', 'robin'/],
  [{ boundary: { left: { type: 'robin' } } }, /alpha must be a number/],
  [{ boundary: { left: { type: 'robin', alpha: -1 } } }, /alpha is -1/],
  [{ boundary: { left: { type: 'neumann', alpha: 1 } } }, /no option 'alpha'/],
  [{ boundary: { left: held((x) => 1 / x) } }, /boundary\['left'\].value is Infinity at \(0, /],
  [withEdge([0, 8]), /joins points 0 and 8, but no triangle/],
  [withEdge([]), /'odd', which is empty/],
  [{ coefficient: 0 }, /coefficient is 0. It must be a finite number above 0/],
  [{ coefficient: (x) => x - 0.5 }, /coefficient is -0.\d+ at \(.*in triangle 0/],
  [{ coefficient: { west: 1, east: NaN } }, /coefficient\['east'\] is NaN/],
  [{ coefficient: { west: 1 } }, /no value for triangle 2. Give one for its region 'east'/],
  [{ coefficient: { toString: 1 } }, /unknown region 'toString'.*'west', 'east'/],
  [{ coefficient: Promise.resolve(1) }, /a promise: await it/],
  [{ reaction: -1 }, /reaction is -1/],
  [{ reaction: [1, 2] }, /length 2, but 9 values/],
])('a bad problem is refused: %#', async ([changes, message]) => {
  await expect(createMeshSolver(context, { mesh, ...changes })).rejects.toMatchObject(refusal(message));
});

test('an edge or a region may have any name', async () => {
  const { edges, regions } = mesh;
  const named = {
    ...mesh,
    edges: { ['__proto__']: edges.left, type: edges.right, default: edges.middle },
    regions: { length: regions.west, constructor: regions.east },
  };
  const boundary = { ['__proto__']: held(0), type: held(4), default: held(1) };
  const solver = await owned(
    createMeshSolver(context, { mesh: named, coefficient: { length: 2, constructor: 3 }, boundary }),
  );
  const { solution } = await solver.solve(0);
  expect(await solver.flux(solution, '__proto__')).toBeCloseTo(-4);
  expect(await solver.flux(solution, 'default')).toBeCloseTo(-14);
  expect(await solver.integrate({ length: 2, constructor: 4 })).toBeCloseTo(3);
});

test('a bad call is refused, and leaves the solver as it was', async () => {
  const solver = await owned(createMeshSolver(context, { mesh, boundary: { left: held(1) } }));
  const { solution } = await solver.solve(1);
  for (const [call, message] of [
    [() => solver.solve(), /rhs must be a number/],
    [() => solver.solve(solution.with(4, NaN)), /rhs is NaN at node 4/],
    [() => solver.solve(1, { initial: [1] }), /initial has length 1/],
    [() => solver.solve(1, { tolerance: 1 }), /no option 'tolerance'/],
    [() => solver.solve(1, { rtol: -1 }), /rtol must be/],
    [() => solver.update({ mesh }), /cannot change the mesh/],
    [() => solver.update({ reaction: 1, coefficient: -1 }), /coefficient is -1/],
    [() => solver.flux(solution, 'constructor'), /unknown edge 'constructor'.*'left'/],
    [() => solver.flux(solution, 'middle'), /inside the mesh and has no condition/],
    [() => solver.gradient([1]), /solution must be an array of 9/],
    [() => solver.gradient(solution.with(2, Infinity)), /solution is Infinity at node 2/],
    [() => solver.sample(solution, [[1.001, 0.5]]), /outside the mesh/],
    [() => solver.sample(solution, [[0.5]]), /Give \[x, y\]/],
    [() => solver.integrate({ east: 1 }), /no value for triangle 0/],
  ]) {
    await expect(call()).rejects.toMatchObject(refusal(message));
  }
  expect((await solver.solve(1)).solution).toEqual(solution);
});
