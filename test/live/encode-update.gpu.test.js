import { assemble, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { bufferOf, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { across, maze, randomPhases, tabulate } from '../support/rough-media.js';
import { liveSolver } from './frames.js';

const size = [61, 54];
const field = (value, shape = size) => tabulate(shape, (...point) => Math.fround(value(...point)));
const mask = (isSet, shape = size) => Uint32Array.from(tabulate(shape, isSet));
const disc = (x, y, radius) => (i, j) => Math.hypot(i - x, j - y) < radius;
const ring = (gap) => (i, j) => Math.abs(Math.hypot(i - 30, j - 27) - 15) < 1.6 && !(i > 30 && Math.abs(j - 27) < gap);
const f = field((i, j) => (2 + Math.sin(i / 7) * Math.cos(j / 5)) / 4096);
const F64 = { precision: 'f64' };

async function expectSolves(live, rhs = f, limit = 1e-5) {
  const [truth, fresh] = [await live.fresh(rhs, F64), await live.fresh(rhs)];
  const [encoded, solved] = [await live.encoded(rhs), await live.solver.solve(rhs)];
  for (const { solution, errorEstimate, iterations } of [encoded, solved]) {
    expect(relativeError(solution, truth.solution)).toBeLessThanOrEqual(Math.min(errorEstimate, limit / 5));
    expect(iterations).toBeLessThanOrEqual(fresh.iterations + 2);
  }
  expect([encoded.status, solved.status]).toEqual([0, 'converged']);
  expect(solved.residuals[0] / truth.residuals[0]).toBeCloseTo(1, 4);
  expect(solved.rhsShift?.toPrecision(4)).toBe(truth.rhsShift?.toPrecision(4));
}

const obstacles = ({ solid }) => across(size, { solid });

test('a mask moves, seals a pocket and opens it, with no buffer, pipeline, upload or read-back', async () => {
  const context = await gpuContext();
  const live = await liveSolver(context, obstacles, { solid: mask(disc(20, 20, 9)) });
  await expectSolves(live);
  for (const solid of [ring(0), ring(3), () => false]) {
    const before = context.stats();
    live.change({ solid: mask(solid) });
    expect({ ...context.stats(), dispatches: 0, bytesMoved: 0 }).toEqual({ ...before, dispatches: 0, bytesMoved: 0 });
    await expectSolves(live);
  }
});

test('solve and verify see the problem of the latest update, and update reads the buffers again', async () => {
  const context = await gpuContext();
  const live = await liveSolver(context, obstacles, { solid: mask(disc(20, 20, 9)) });
  live.change({ solid: mask(ring(0)) });
  live.write({ solid: mask(() => true) });
  const { solution, verification } = await live.solver.solve(f, { verify: true });
  expect(relativeError(solution, (await live.fresh(f, F64)).solution)).toBeLessThan(2e-6);
  expect(verification.ok && verification.error < 2e-6).toBe(true);

  // As f32, in another buffer, with −0 for the fluid.
  const solid = field((i, j) => (disc(40, 30, 8)(i, j) ? 0.5 : -0));
  const [buffer, { liveBuffers }] = [bufferOf(context.device, solid), context.stats()];
  await live.solver.update({ solid: buffer });
  expect(context.stats().liveBuffers).toBe(liveBuffers);
  const expected = await (await owned(createPoissonSolver(await cpuContext(), obstacles({ solid }), F64))).solve(f);
  expect(relativeError((await live.solver.solve(f)).solution, expected.solution)).toBeLessThan(2e-6);

  const pending = live.solver.solve(f);
  submit(context.device, (encoder) => live.solver.encodeUpdate(encoder));
  expect((await failureOf(() => pending)).message).toMatch(/changed the problem during this solve/);
});

test('the status stays honest on a maze, where the cycle is weak', async () => {
  const live = await liveSolver(await gpuContext(), obstacles, { solid: mask(() => false) });
  expect((await live.encoded(f)).status).toBe(0);
  live.change({ solid: Uint32Array.from(maze(size).solid) });
  const { solution: truth } = await live.fresh(f, F64);
  const [encoded, solved] = [await live.encoded(f), await live.solver.solve(f)];
  expect(encoded.status).not.toBe(0);
  expect(solved.status).toBe('converged');
  for (const { solution, errorEstimate } of [encoded, solved]) {
    expect(relativeError(solution, truth)).toBeLessThanOrEqual(errorEstimate);
  }
  live.change({ solid: mask(ring(3)) });
  await expectSolves(live);
});

const everything = ({ coefficient, reaction, where, value, side }) => ({
  grid: { size },
  boundary: { xMin: { type: 'dirichlet', value: side }, yMax: { type: 'robin', alpha: 2, value: side } },
  coefficient,
  reaction,
  fixed: { where, value },
});
const materials = (scale, x) => ({
  coefficient: field((i, j) => scale * (disc(x, 30, 10)(i, j) ? 50 : 1)),
  reaction: field((i) => scale * i),
  where: mask(disc(x, 10, 4)),
  value: field((i, j) => (disc(x, 10, 4)(i, j) ? j / 8 : NaN)),
  side: field((i, j) => 1 + Math.sin((i + j) / x)),
});

test('every field may be a buffer in df64, at any scale, and an invalid value is refused until it is replaced', async () => {
  const live = await liveSolver(await gpuContext(), everything, materials(1, 20), { precision: 'df64' });
  for (const [name, bad, message] of [
    ['coefficient', 0, /coefficient was 0 at point \(0, 2\)/],
    ['reaction', -1, /reaction was -1 at point \(0, 2\)/],
    ['side', NaN, /boundary.xMin.value held NaN/],
  ]) {
    live.change({ ...materials(1, 20), [name]: materials(1, 20)[name].with(2 * size[0], bad) });
    expect((await live.encoded(f)).status).toBe(5);
    expect(await failureOf(() => live.solver.solve(f))).toMatchObject({
      code: 'invalid-input',
      message: expect.stringMatching(message),
    });
  }
  for (const scale of [1, 2 ** 40]) {
    live.change(materials(scale, 37));
    await expectSolves(
      live,
      f.map((value) => 4096 * scale * value),
      1e-11,
    );
  }
  live.change({ coefficient: randomPhases(size, 2 ** 20).coefficient, reaction: field(() => 0) });
  const [encoded, { solution: truth }] = [await live.encoded(f), await live.fresh(f, F64)];
  expect(relativeError(encoded.solution, truth)).toBeLessThanOrEqual(encoded.errorEstimate);
});

test('values alone in a buffer keep the method of a constant stencil', async () => {
  const heldSides = ({ value }) => ({ grid: { size }, boundary: { type: 'dirichlet', value } });
  const live = await liveSolver(await gpuContext(), heldSides, { value: field(() => 0) });
  live.change({ value: field((i, j) => i * j - 900) });
  await expectSolves(live);
  expect((await live.solver.solve(f)).method).toBe('multigrid');
});

test('buffers that cannot serve are refused', async () => {
  const context = await gpuContext();
  const grid = { size };
  const [small, solid] = [[0], f].map((values) => bufferOf(context.device, values));
  for (const [code, message, attempt] of [
    ['invalid-input', /solid is too small/, () => createPoissonSolver(context, { grid, solid: small })],
    [
      'unsupported',
      /'amg' is set up on the host/,
      () => createPoissonSolver(context, { grid, solid }, { method: 'cg', preconditioner: 'amg' }),
    ],
    [
      'unsupported',
      /'fft' cannot solve/,
      () => createPoissonSolver(context, { grid, reaction: solid }, { method: 'fft' }),
    ],
    ['unsupported', /needs WebGPU/, async () => createPoissonSolver(await cpuContext(), { grid, solid })],
    ['unsupported', /every field on the host/, () => assemble({ grid, solid }, 1)],
  ]) {
    expect(await failureOf(attempt)).toMatchObject({ code, message: expect.stringMatching(message) });
  }
});
