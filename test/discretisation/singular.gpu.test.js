import { createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';

const INSULATED = { grid: { size: [67, 41] }, boundary: { type: 'neumann' } };

/** A wall round the middle of a Dirichlet box, and another round one cell. */
const POCKETS = {
  grid: { size: [40, 30], spacing: 1, centering: 'cell' },
  boundary: { type: 'dirichlet', value: 1 },
  solid: (x, y) => Math.abs(Math.hypot(x - 20, y - 15) - 9) < 1 || Math.abs(x - 3.5) + Math.abs(y - 3.5) === 1,
  fixed: { where: (x, y) => x > 35 && y > 25, value: 2 },
};

describe.each([
  ['the GPU', gpuContext],
  ['the CPU', cpuContext],
])('on %s', (_, open) => {
  const create = async (problem, options) => owned(createPoissonSolver(await open(), problem, options));

  test.each(['f32', 'df64'])('a constant load is all shift in %s', async (precision) => {
    const solver = await create(INSULATED, { method: 'cg', precision });
    const { solution, iterations, converged, rhsShift } = await solver.solve(() => -0.1);
    expect([converged, iterations, solution.some(Boolean)]).toEqual([true, 0, false]);
    expect(relativeError([rhsShift], [-0.1])).toBeLessThan(precision === 'f32' ? 1e-7 : 1e-14);
  });

  test('a small load on a large constant keeps its accuracy', async () => {
    // With h = 1 the load reaches the shift unrounded.
    const solver = await create({ ...INSULATED, grid: { size: [67, 41], spacing: 1 } }, { method: 'cg' });
    const spike = new Float32Array(67 * 41).fill(1, 1000, 1001);
    const alone = await solver.solve(spike);
    const raised = await solver.solve(spike.map((value) => value + 65536));
    expect(relativeError(raised.solution, alone.solution)).toBeLessThan(1e-5);
  });

  test('boundary fluxes count in the shift, and the mean is by volume', async () => {
    // u = x² − mean, with −u″ = −2 = f − s.
    const boundary = { xMin: { type: 'neumann' }, xMax: { type: 'neumann', value: 2 } };
    const { solution, rhsShift } = await (await create({ grid: { size: [5] }, boundary }, { method: 'cg' })).solve(1);
    expect(rhsShift).toBeCloseTo(3, 6);
    expect(
      relativeError(
        solution,
        [0, 1, 4, 9, 16].map((square) => (square - 5.5) / 16),
      ),
    ).toBeLessThan(1e-6);
  });

  test('each pocket has its own shift and mean', async () => {
    const solver = await create(POCKETS);
    const { solution, rhsShift, converged } = await solver.solve((x, y) => (x === 3.5 && y === 3.5 ? -70 : x), {
      initial: 5,
    });
    const inside = solution.filter((_, n) => Math.hypot((n % 40) - 19.5, Math.floor(n / 40) - 14.5) <= 8);
    expect([converged, rhsShift, solution[3 + 40 * 3]]).toEqual([true, -70, 0]);
    expect(Math.max(...inside)).toBeGreaterThan(50);
    expect(Math.abs(inside.reduce((a, b) => a + b) / inside.length)).toBeLessThan(1e-4);
  });

  test('a problem with no unknowns returns its fixed values', async () => {
    const solver = await create({ grid: { size: [3, 3] }, fixed: { where: 1, value: (x, y) => 2 * x + 6 * y } });
    const { solution, converged, rhsShift } = await solver.solve(1);
    expect([converged, rhsShift, ...solution]).toEqual([true, undefined, 0, 1, 2, 3, 4, 5, 6, 7, 8]);
  });
});

test.each([
  {},
  { method: 'multigrid' },
  { method: 'cg', preconditioner: 'ssor' },
  { method: 'sor' },
  { method: 'jacobi' },
])('encode leaves what solve does, even after NaN: %j', async (options) => {
  const context = await gpuContext();
  const { device } = context;
  const solver = await owned(createPoissonSolver(context, POCKETS, options));
  const [f, initial] = [1, 2].map((seed) => Float32Array.from(randomValues(1200, seed)));
  const solution = bufferOf(device, initial);
  const [spoilt, scratch] = [bufferOf(device, f.with(620, NaN)), bufferOf(device, initial)];
  submit(device, (encoder) => {
    solver.encode(encoder, { rhs: spoilt, solution: scratch, iterations: 3 });
    solver.encode(encoder, { rhs: bufferOf(device, f), solution, iterations: 3 });
  });
  const solved = await solver.solve(f, { initial, rtol: 0, maxIterations: 3 });
  expect(relativeError(await readBuffer(device, solution), solved.solution)).toBeLessThan(1e-6);
});
