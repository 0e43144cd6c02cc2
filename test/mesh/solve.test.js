import { assemble, createMeshSolver, createSparseSolver, writeVtk } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { ACCURACY, expectHonest, polynomial, solvesPolynomial, strips } from './behaviour.js';
import { atNodes, held, l2Error, squareMesh } from './meshes.js';

const context = await cpuContext();
const solverOf = (problem, options) => owned(createMeshSolver(context, problem, { precision: 'f64', ...options }));

test.for(['f32', 'df64', 'f64'])('a polynomial of the elements’ order is solved exactly in %s', async (precision) => {
  for (const order of [1, 2]) await solvesPolynomial(context, order, { precision });
});

test.for([{ method: 'cg', preconditioner: 'ic' }, { method: 'gmres' }, { method: 'direct', ordering: 'rcm' }])(
  'the sparse options are taken: %o',
  async (options) => {
    const { method } = await solvesPolynomial(context, 2, { ...options, precision: 'f64' });
    expect(method).toBe(options.method);
  },
);

test.for([1, 2])('elements of order %i converge with one order more in L²', async (order) => {
  const exact = (x, y) => Math.exp(x) * Math.sin(3 * y);
  const errors = [];
  for (const n of [8, 16]) {
    const mesh = squareMesh(n, { jitter: 0.1 });
    const solver = await solverOf({ mesh, order, boundary: held(exact) });
    errors.push(await l2Error(solver, mesh, (await solver.solve((x, y) => 8 * exact(x, y))).solution, exact));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(order + 1, 0.5);
});

test.for([0, 1])('Schwarz and Köckler’s example 10.12, with diagonal %i', async (diagonal) => {
  const points = [1, 1.5, 2].flatMap((y) => [0, y, 0.5, y, 1, y]).concat(0.75, 0.75, 1.5, 1.5);
  const [A, B, P, Q, F, E, C, D] = [0, 1, 2, 5, 6, 8, 9, 10];
  const triangles = [0, 1, 3, 4]
    .flatMap((a) => (diagonal ? [a, a + 1, a + 4, a, a + 4, a + 3] : [a, a + 1, a + 3, a + 1, a + 4, a + 3]))
    .concat(B, C, P, P, D, Q, Q, D, E);
  const mesh = { points, triangles, edges: { ABC: [A, B, B, C], DEF: [D, E, E, 7, 7, F] } };
  const solver = await solverOf({ mesh, order: 2, boundary: { ABC: held(1), DEF: held(0) } });
  const places = [...[0, 1, 2, 3, 4, 5].map((n) => [n / 4, 1.5]), [1, 1]];
  const values = await solver.sample((await solver.solve(2)).solution, places);
  [0.72286, 0.71269, 0.68215, 0.61191, 0.4826, 0.28252, 0.85287].forEach((u, n) => expect(values[n]).toBeCloseTo(u, 5));
});

test('their example 10.5, with a Robin condition on an arc', async () => {
  const map = (s, t) => {
    const angle = (s * Math.PI) / 4;
    const radius = 1 + t * (2 / Math.cos(angle) - 1);
    return [radius * Math.sin(angle), radius * Math.cos(angle)];
  };
  const boundary = { top: held(0), bottom: { type: 'robin', alpha: 2, value: -1 } };
  const places = [0, 1].flatMap((x) => [1, 4 / 3].map((y) => [x, y]));
  const samplesAt = async (n) => {
    const solver = await solverOf({ mesh: squareMesh(n, { map }), order: 2, boundary });
    return solver.sample((await solver.solve(2)).solution, places);
  };
  // The arc's chords cost O(h²), which Richardson's extrapolation takes out.
  const [coarse, fine] = [await samplesAt(12), await samplesAt(24)];
  [0.10954, 0.34494, 0.45782, 0.46971].forEach((u, n) => expect((4 * fine[n] - coarse[n]) / 3).toBeCloseTo(u, 4));
});

test('materials and sources by region, a held line and a line source', async () => {
  const mesh = squareMesh(6, { jitter: 0.2 });
  const solver = await solverOf({ mesh, order: 2, coefficient: { west: 3, default: () => 1 } });
  await solver.update({ boundary: { middle: held(1), left: held(0) } });
  const bent = atNodes(solver, (x) => (x < 0.5 ? 2 * x : 1 + (x - 0.5) * (1.5 - x)));
  expectHonest(await solver.solve({ west: 0, east: 2 }), bent, 1e-12);
  await solver.update({ boundary: { middle: { type: 'neumann', value: 8 }, left: held(0), right: held(0) } });
  expectHonest(
    await solver.solve(0),
    atNodes(solver, (x) => 1 - Math.abs(2 * x - 1)),
    1e-12,
  );
});

test('a later edge or region covers an earlier one, and default takes the rest', async () => {
  const mesh = squareMesh(4);
  mesh.edges.walls = Uint32Array.of(...mesh.edges.top, ...mesh.edges.bottom, ...mesh.edges.left, ...mesh.edges.left);
  mesh.regions.all = Uint32Array.of(...mesh.regions.west, ...mesh.regions.east);
  const boundary = { walls: { type: 'neumann' }, left: { type: 'neumann', value: 2 }, default: held(0) };
  const solver = await solverOf({ mesh, coefficient: { all: 1, east: 2 }, boundary });
  expectHonest(
    await solver.solve(0),
    atNodes(solver, (x) => (x < 0.5 ? 1.5 - 2 * x : 1 - x)),
    1e-13,
  );
});

test.for([{}, { precision: 'f32' }, { method: 'direct' }, { method: 'cg' }])(
  'each singular part is shifted and has no mean: %o',
  async (options) => {
    const { problem, truth, rhs } = strips();
    const solver = await solverOf(problem, options);
    const result = await solver.solve(rhs, { verify: true });
    expectHonest(result, truth(solver), ACCURACY[options.precision ?? 'df64']);
    expect(result.rhsShift).toBeCloseTo(-5, 12);
    expect(result.verification.ok).toBe(true);
    const guess = truth(solver).map((u, node) => u + (solver.nodes[2 * node + 1] > 0.25 ? 7 : 0));
    expect((await solver.solve(rhs, { initial: guess, rtol: 1e-4 })).iterations).toBe(0);
  },
);

test('an insulated body takes a constant source for none', async () => {
  const solver = await solverOf({ mesh: squareMesh(6, { jitter: 0.2 }), order: 2 });
  const { solution, converged, rhsShift } = await solver.solve(0.7);
  expect([converged, solution.some(Boolean)]).toEqual([true, false]);
  expect(rhsShift).toBeCloseTo(0.7, 14);
});

test.for([1e-6, 1e-12, 1e-15, 1e-20])(
  'a reaction of %d that alone sets the level is solved, or owned up to',
  async (c) => {
    for (const options of [{}, { precision: 'f32' }, { method: 'cg' }]) {
      const solver = await solverOf({ mesh: squareMesh(6, { jitter: 0.2 }), reaction: c }, options);
      const { solution, converged, errorEstimate } = await solver.solve(c);
      const error = relativeError(
        solution,
        atNodes(solver, () => 1),
      );
      expect(errorEstimate).toBeGreaterThanOrEqual(error);
      expect(converged ? error : 0).toBeLessThan(1e-2);
      if (c === 1e-6) expect(converged).toBe(true);
    }
  },
);

test.for([1e4, 1e10, 1e14])('the estimate holds where a conductor of %d floats on a poor one', async (contrast) => {
  for (const precision of ['f32', 'df64', 'f64']) {
    const boundary = { left: held(0), right: { type: 'neumann', value: 1 } };
    const problem = {
      mesh: squareMesh(6, { jitter: 0.2 }),
      order: 2,
      coefficient: { west: 1, east: contrast },
      boundary,
    };
    const solver = await solverOf(problem, { precision });
    const { solution, converged, errorEstimate } = await solver.solve(0);
    const error = relativeError(
      solution,
      atNodes(solver, (x) => Math.min(x, 0.5 + (x - 0.5) / contrast)),
    );
    expect(errorEstimate).toBeGreaterThanOrEqual(error);
    expect(converged ? error : 0).toBeLessThan(1e-2);
  }
});

test('a level far from 0 does not leak away', async () => {
  const solver = await solverOf({ mesh: squareMesh(12, { jitter: 0.2 }), order: 2, boundary: { left: held(256) } });
  expect((await solver.solve(0)).solution.every((u) => Math.abs(u - 256) < 2e-13)).toBe(true);
});

test('an unfinished solve says so, and its estimate covers its error', async () => {
  const { problem, exact, rhs } = polynomial(2);
  const solver = await solverOf(problem, { method: 'cg' });
  for (const maxIterations of [0, 3, 30]) {
    const { solution, status, errorEstimate } = await solver.solve(rhs, { maxIterations });
    expect(status).toBe('max-iterations');
    expect(errorEstimate).toBeGreaterThan(relativeError(solution, atNodes(solver, exact)));
  }
});

test('units do not matter, nor does a mesh with no unknowns', async () => {
  const mesh = squareMesh(4, { map: (x, y) => [1e-9 * x, 1e-9 * y] });
  const tiny = await solverOf(
    { mesh, order: 2, coefficient: 1e-11, boundary: { left: held(0) } },
    { precision: 'f32' },
  );
  expectHonest(
    await tiny.solve(2e7),
    atNodes(tiny, (x) => 1e9 * x * (2 - 1e9 * x)),
    1e-6,
  );
  const one = await solverOf({ mesh: squareMesh(1), boundary: held((x) => x) });
  expectHonest(await one.solve(5, { initial: 3 }), [0, 1, 0, 1], 1e-15);
});

test('a solver keeps what it needs, and takes its calls in order', async () => {
  const mesh = squareMesh(4);
  const coefficient = new Float64Array(25).fill(2);
  const solver = await solverOf({
    mesh,
    coefficient,
    boundary: { left: held(0), right: { type: 'neumann', value: 2 } },
  });
  const line = atNodes(solver, (x) => x);
  for (const array of [coefficient, mesh.points, mesh.edges.left, solver.nodes]) array.fill(0);
  const rhs = new Float64Array(25);
  const calls = [
    solver.solve(rhs),
    solver.update({ boundary: { left: held(1), right: { type: 'neumann', value: 4 } } }),
    solver.solve(rhs),
    solver.update({ coefficient: undefined }),
    solver.solve(rhs),
  ];
  rhs.fill(NaN);
  const results = await Promise.all(calls);
  expectHonest(results[0], line, 1e-13);
  expectHonest(
    results[2],
    line.map((x) => 1 + 2 * x),
    1e-13,
  );
  expectHonest(
    results[4],
    line.map((x) => 1 + 4 * x),
    1e-13,
  );
});

test('an aborted solve leaves the solver usable, and a destroyed one frees its memory', async () => {
  const before = context.stats().liveBytes;
  const { problem, rhs } = polynomial(2);
  const solver = await createMeshSolver(context, problem, { method: 'cg' });
  const controller = new AbortController();
  const onProgress = () => controller.abort('enough');
  await expect(solver.solve(rhs, { signal: controller.signal, onProgress })).rejects.toBe('enough');
  expect((await solver.solve(rhs)).converged).toBe(true);
  const pending = solver.update({ reaction: 1 });
  solver[Symbol.dispose]();
  await expect(pending).rejects.toMatchObject({ code: 'destroyed' });
  await expect(solver.integrate(1)).rejects.toMatchObject({ code: 'destroyed' });
  await expect.poll(() => context.stats().liveBytes).toBe(before);
});

test('assemble gives the same system, and writeVtk takes the solution', async () => {
  const { problem, exact, rhs } = polynomial(2);
  const system = assemble(problem, rhs);
  const sparse = await owned(createSparseSolver(context, system.matrix, { method: 'cg', precision: 'f64' }));
  const truth = atNodes(await solverOf(problem), exact);
  const expected = Float64Array.from(system.indices, (node) => truth[node]);
  expect(expected.length).toBe(12 * 12);
  expect(relativeError((await sparse.solve(system.rhs)).solution, expected)).toBeLessThan(1e-12);
  expect(new TextDecoder().decode(writeVtk(problem.mesh, { u: truth }))).toContain('NumberOfPoints="169"');
});
