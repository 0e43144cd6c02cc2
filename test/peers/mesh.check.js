// Finite elements on meshes that Gmsh makes.
import { createContext, createMeshSolver, findModes } from 'gridsolve';
import { expect, test } from 'vitest';
import { held, l2Error } from '../mesh/meshes.js';
import { meshWithGmsh } from './gmsh.js';

const context = await createContext({ backend: 'cpu' });
const meshOf = (geometry, h) => meshWithGmsh(`SetFactory("OpenCASCADE");\n${geometry}`, '-clmax', String(h));

const CABLE = `Disk(1) = {0, 0, 0, 0.45}; Disk(2) = {0, 0, 0, 0.1};
BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
core() = Curve In BoundingBox{-0.2, -0.2, -1, 0.2, 0.2, 1};
shield() = Curve{:}; shield() -= core();
Physical Curve("core") = core(); Physical Curve("shield") = shield(); Physical Surface("air") = {3};`;

test.for([1, 2])('elements of order %i converge with one order more in L²', async (order) => {
  const exact = (x, y) => Math.exp(2 * x) * Math.sin(6 * y);
  const runs = [];
  for (const h of [0.04, 0.01]) {
    const mesh = await meshOf(CABLE, h);
    const boundary = { core: held(exact), shield: held(exact) };
    const solver = await createMeshSolver(context, { mesh, order, boundary }, { precision: 'f64' });
    const { solution } = await solver.solve((x, y) => 32 * exact(x, y));
    runs.push({ count: mesh.triangles.length, error: await l2Error(solver, mesh, solution, exact) });
    solver.destroy();
  }
  const measured = (2 * Math.log(runs[0].error / runs[1].error)) / Math.log(runs[1].count / runs[0].count);
  expect(measured).toBeGreaterThan(order + 0.9);
});

test('a cable’s capacitance', async () => {
  const problem = { mesh: await meshOf(CABLE, 0.01), order: 2, boundary: { core: held(1), shield: held(0) } };
  const solver = await createMeshSolver(context, problem, { precision: 'df64' });
  const { solution } = await solver.solve(0);
  const [core, shield] = await Promise.all(['core', 'shield'].map((edge) => solver.flux(solution, edge)));
  expect(core / ((2 * Math.PI) / Math.log(4.5))).toBeCloseTo(1, 2.7);
  expect(Math.abs(core + shield)).toBeLessThan(1e-10);
  solver.destroy();
});

test('a disc’s modes', async () => {
  const mesh = await meshOf('Disk(1) = {0, 0, 0, 1};', 0.04);
  const { values } = await findModes(context, { mesh, order: 2, boundary: held(0) }, { count: 6 });
  [5.783186, 14.681971, 14.681971, 26.374616, 26.374616, 30.471262].forEach((exact, n) =>
    expect(values[n] / exact).toBeCloseTo(1, 3),
  );
});
