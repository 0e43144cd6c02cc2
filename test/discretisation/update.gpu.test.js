import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { failureOf, relativeError } from '../support/numbers.js';

const grid = { size: [45, 38] };
const rhs = (x, y) => Math.sin(5 * x) + y;
const disc = (cx, cy, radius) => (x, y) => Math.hypot(x - cx, y - cy) < radius;
const ring = (x, y) => Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.3) < 0.04;

async function expectSolves(solver, problem) {
  const fresh = await owned(createPoissonSolver(await cpuContext(), problem, { precision: 'f64' }));
  const [actual, expected] = [await solver.solve(rhs), await fresh.solve(rhs)];
  expect(relativeError(actual.solution, expected.solution)).toBeLessThan(1e-5);
  expect('rhsShift' in actual).toBe('rhsShift' in expected);
}

test('new values compile no pipeline, even where they seal a pocket or leave no unknown', async () => {
  const context = await gpuContext();
  const problem = { grid, solid: 0, coefficient: 2, reaction: 0, fixed: { where: disc(0.1, 0.1, 0.05) } };
  const solver = await owned(createPoissonSolver(context, problem));
  const { pipelines } = context.stats();
  for (const changes of [
    { solid: ring },
    { coefficient: (x) => 1 + 99 * (x > 0.6), reaction: disc(0.5, 0.5, 0.1) },
    { fixed: { where: disc(0.9, 0.2, 0.07), value: (x) => x / 100 }, boundary: { type: 'dirichlet', value: 0.01 } },
    { solid: 1 },
    { solid: disc(0.3, 0.6, 0.2) },
  ]) {
    await solver.update(changes);
    await expectSolves(solver, Object.assign(problem, changes));
  }
  expect(context.stats().pipelines).toBe(pipelines);
});

const sides = (scale) => ({
  default: { type: 'dirichlet', value: (x, y) => scale * (x - y * y) },
  xMax: { type: 'dirichlet', value: 3 * scale },
});
const mixedSides = (scale) => ({ ...sides(scale), yMin: { type: 'robin', alpha: (x) => 9 * x, value: scale } });

test.each([
  ['a constant stencil', { grid }, sides, {}],
  ['transforms', { grid }, sides, { method: 'fft' }],
  ['masks', { grid, solid: ring, fixed: { where: disc(0.1, 0.1, 0.05) } }, mixedSides, {}],
])('new values alone create no buffer, on %s', async (_, base, boundaryOf, options) => {
  const context = await gpuContext();
  const { device } = context;
  const solver = await owned(createPoissonSolver(context, { ...base, boundary: boundaryOf(0) }, options));
  for (const scale of [1, 1e9, 0]) {
    const [boundary, value] = [boundaryOf(scale), (x) => scale * x];
    const before = context.stats();
    await solver.update({ boundary, ...(base.fixed && { fixed: { value } }) });
    expect({ ...context.stats(), bytesUploaded: 0 }).toEqual({ ...before, bytesUploaded: 0 });
    await expectSolves(solver, { ...base, boundary, fixed: base.fixed && { ...base.fixed, value } });

    const { solution: expected } = await solver.solve(1);
    const [ones, solution] = [1, 0].map((fill) =>
      bufferOf(
        device,
        expected.map(() => fill),
      ),
    );
    submit(device, (encoder) => solver.encode(encoder, { rhs: ones, solution }));
    expect(relativeError(await readBuffer(device, solution), expected)).toBeLessThan(1e-5);
  }
});

test.each(['node', 'cell'])('a varying alpha and a default side keep a linear solution, on %ss', async (centering) => {
  const [u, alpha] = [(x) => 2 + x, (x, y) => 1 + 7 * y];
  const boundary = {
    default: { type: 'neumann' },
    xMin: { type: 'dirichlet', value: u },
    xMax: { type: 'robin', alpha, value: (x, y) => 1 + alpha(x, y) * u(x) },
  };
  const problem = { grid: { size: [8, 5], centering }, boundary };
  const solver = await owned(createPoissonSolver(await cpuContext(), problem, { precision: 'f64' }));
  const { solution } = await solver.solve(0);
  const exact = solution.map((_, at) => u(centering === 'node' ? (at % 8) / 7 : ((at % 8) + 0.5) / 8));
  expect(relativeError(solution, exact)).toBeLessThan(1e-13);
  for (const [changes, message] of [
    [{ boundary: { type: 'robin', alpha: (x) => 0.5 - x } }, /boundary.alpha is -0.5 at point/],
    [{ boundary: { default: { type: 'periodic' }, xMin: { type: 'neumann' } } }, /Make both sides periodic/],
    [{ fixed: { value: 1 } }, /fixed.where/],
  ]) {
    expect((await failureOf(() => solver.update(changes))).message).toMatch(message);
  }
});

test('a periodic axis moves the points, and functions follow them', async () => {
  const problem = {
    grid,
    coefficient: (x) => 1 + 9 * x,
    solid: disc(0.9, 0.5, 0.3),
    fixed: { where: ring, value: rhs },
  };
  const solver = await owned(createPoissonSolver(await cpuContext(), problem));
  const boundary = { xMin: { type: 'periodic' }, xMax: { type: 'periodic' } };
  await solver.update({ boundary });
  await expectSolves(solver, { ...problem, boundary });
});

test('undefined returns a key to its default', async () => {
  const problem = {
    grid,
    boundary: { type: 'neumann' },
    coefficient: 3,
    reaction: 1,
    solid: ring,
    fixed: { where: 0 },
  };
  const solver = await owned(createPoissonSolver(await cpuContext(), problem));
  await solver.update({ boundary: undefined, reaction: undefined, solid: undefined, fixed: undefined });
  await expectSolves(solver, { grid, coefficient: 3 });
});

test("later changes to the caller's arrays do not reach the solver", async () => {
  const describe = () => {
    const [coefficient, value, where] = [2, 0.5, 0].map((fill) => new Float64Array(45 * 38).fill(fill));
    where[800] = 1;
    return { grid: { size: [45, 38] }, coefficient, fixed: { where, value } };
  };
  const problem = describe();
  const solver = await owned(createPoissonSolver(await cpuContext(), problem));
  for (const array of [problem.grid.size, problem.coefficient, ...Object.values(problem.fixed)]) array.fill(7);
  const boundary = { yMin: { type: 'periodic' }, yMax: { type: 'periodic' } };
  await solver.update({ boundary });
  await expectSolves(solver, { ...describe(), boundary });
});

test('a refused update changes nothing', async () => {
  const context = await gpuContext();
  const solver = await owned(createPoissonSolver(context, { grid, solid: ring }));
  const before = await solver.solve(rhs);
  const { liveBytes } = context.stats();
  for (const changes of [
    { solid: 0, reaction: -1 },
    { solid: [1] },
    { grid },
    { solids: 0 },
    { coefficient: 1e305 },
    null,
  ]) {
    expect((await failureOf(() => solver.update(changes))).code).toBe('invalid-input');
  }
  expect(context.stats().liveBytes).toBe(liveBytes);
  await solver.update({});
  expect([...(await solver.solve(rhs)).solution]).toEqual([...before.solution]);
});
