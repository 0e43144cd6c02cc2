import { assemble, createContext, createPoissonSolver, GridsolveError } from 'gridsolve';
import { expect, test } from 'vitest';
import { BUMP, expectNear, open, sample } from './common.js';

const grid = { size: [17, 17] };
const bump = sample(17, BUMP.u);

test.each([
  ...['auto', 'jacobi', 'gauss-seidel', 'sor', 'ssor', 'cg', 'multigrid', 'fft', 'buneman'].map((method) => ({
    method,
  })),
  ...['none', 'jacobi', 'ssor', 'chebyshev', 'multigrid', 'fft'].map((name) => ({
    method: 'cg',
    preconditioner: name,
  })),
  ...['V', 'W', 'F', 'full'].map((cycle) => ({ method: 'multigrid', multigrid: { cycle } })),
  { method: 'multigrid', multigrid: { smoother: 'jacobi', omega: 0.7, preSmooth: 1, postSmooth: 3 } },
  { method: 'multigrid', multigrid: { smoother: 'gauss-seidel', levels: 2 } },
  { method: 'sor', omega: 1.5 },
])('a grid is solved with %j', async (options) => {
  const solver = await createPoissonSolver(await open(), { grid }, { ...options, precision: 'f64' });
  const result = await solver.solve(BUMP.f, { rtol: 1e-9 });
  expect(result).toMatchObject({ converged: true, status: 'converged', method: expect.any(String) });
  if (options.method !== 'auto') expect(result.method).toBe(options.method);
  if (options.preconditioner) expect(result.preconditioner).toBe(options.preconditioner);
  expect(result.residuals.length).toBe(result.iterations + 1);
  expectNear(result.solution, bump, 1e-7);
});

test.each([
  ['f32', Float32Array, 1e-6],
  ['df64', Float64Array, 1e-12],
  ['f64', Float64Array, 1e-13],
])('a default solve in %s is as good as that precision, and verifies', async (precision, array, tolerance) => {
  const solver = await createPoissonSolver(await open(), { grid }, { precision });
  const { solution, converged, verification } = await solver.solve(sample(17, BUMP.f), { verify: true });
  expect(solution).toBeInstanceOf(array);
  expect([converged, verification.ok]).toEqual([true, true]);
  expect(verification.difference).toBeLessThanOrEqual(verification.bound);
  expectNear(solution, bump, tolerance);
});

test('a solve takes a guess, tolerances, a limit, a signal and a listener', async () => {
  const solver = await createPoissonSolver(await open(), { grid }, { method: 'jacobi', precision: 'f64' });
  expect(await solver.solve(BUMP.f, { initial: BUMP.u, atol: 1e-9 })).toMatchObject({ converged: true, iterations: 0 });

  const heard = [];
  const result = await solver.solve(1, { rtol: 0, maxIterations: 3, onProgress: (progress) => heard.push(progress) });
  expect(result).toMatchObject({ converged: false, status: 'max-iterations', iterations: 3 });
  expect(heard.at(-1)).toMatchObject({ iteration: 3, residual: result.residuals[3] });

  await expect(solver.solve(1, { signal: AbortSignal.abort('enough') })).rejects.toBe('enough');
});

const solveInF64 = async (problem, rhs) =>
  (await createPoissonSolver(await open(), problem, { precision: 'f64' })).solve(rhs);

test('each side of a box takes its condition', async () => {
  // u = 1 + x + 2y + 3z with k = 2 and c = 5, on a box whose points are 1 apart.
  const u = (x, y, z) => 1 + x + 2 * y + 3 * z;
  const domain = [
    [1, 4],
    [0, 2],
    [0, 2],
  ];
  const boundary = {
    xMin: { type: 'dirichlet', value: u },
    xMax: { type: 'neumann', value: 2 },
    yMin: { type: 'neumann', value: -4 },
    yMax: { type: 'robin', alpha: 3, value: (...at) => 4 + 3 * u(...at) },
    zMin: { type: 'neumann', value: -6 },
    zMax: { type: 'dirichlet', value: u },
  };
  const problem = { grid: { size: [4, 3, 3], domain, centering: 'node' }, boundary, coefficient: 2, reaction: 5 };
  const { solution } = await solveInF64(problem, (...at) => 5 * u(...at));
  const exact = Array.from({ length: 36 }, (_, i) => u(1 + (i % 4), Math.floor(i / 4) % 3, Math.floor(i / 12)));
  expectNear(solution, exact, 1e-12);
});

test('cells take materials, held points and solids, and an update replaces them', async () => {
  const problem = {
    grid: { size: [5], spacing: 1, centering: 'cell' },
    coefficient: [1, 1, 1, 1, 7],
    fixed: { where: (x) => x === 2.5, value: 5 },
    solid: [0, 0, 0, 0, 1],
  };
  const solver = await createPoissonSolver(await open(), problem, { precision: 'f64' });
  expectNear((await solver.solve(0)).solution, [1, 3, 5, 5, 0], 1e-12);
  await solver.update({ coefficient: 1, solid: undefined });
  expectNear((await solver.solve(0)).solution, [1, 3, 5, 3, 1], 1e-12);
});

test('a periodic problem loses its mean, and says so', async () => {
  const problem = { grid: { size: [4], spacing: [1] }, boundary: { type: 'periodic' } };
  const { solution, rhsShift } = await solveInF64(problem, [5, 3, 1, 3]);
  expect(rhsShift).toBeCloseTo(3, 12);
  expectNear(solution, [1, 0, -1, 0], 1e-12);
});

test('assemble gives the equations of the unknowns', () => {
  const { matrix, rhs, indices } = assemble({ grid: { size: [4], spacing: 1 } }, (x) => x);
  expect(matrix).toMatchObject({
    rows: 2,
    columns: 2,
    rowOffsets: Uint32Array.of(0, 2, 4),
    columnIndices: Uint32Array.of(0, 1, 0, 1),
    values: Float64Array.of(2, -1, -1, 2),
  });
  expect([rhs, indices]).toEqual([Float64Array.of(1, 2), Uint32Array.of(1, 2)]);
});

test('without WebGPU a context runs on the CPU, and counts what it holds', async () => {
  const context = await open({ backend: 'auto', gpu: { requestAdapter: async () => null } });
  expect([context.backend, context.device, context.adapter]).toEqual(['cpu', undefined, undefined]);
  const solver = await createPoissonSolver(context, { grid });
  expect(context.stats().liveBytes).toBeGreaterThan(0);
  solver[Symbol.dispose]();
  expect(context.stats()).toMatchObject({ liveBytes: 0, liveBuffers: 0, pipelines: 0 });
  context[Symbol.dispose]();
});

test('errors have a class and a code', async () => {
  const context = await open();
  const destroyed = await createPoissonSolver(context, { grid });
  destroyed.destroy();
  const failures = {
    'invalid-input': () => createPoissonSolver(context, { grid, coefficient: -1 }),
    unsupported: () => createPoissonSolver(context, { grid: { size: [6, 6] } }, { method: 'buneman' }),
    'no-webgpu': () => createContext({ backend: 'webgpu', gpu: { requestAdapter: async () => null } }),
    destroyed: () => destroyed.solve(1),
  };
  for (const [code, fail] of Object.entries(failures)) {
    const error = await fail().catch((error) => error);
    expect(error).toBeInstanceOf(GridsolveError);
    expect(error).toMatchObject({ name: 'GridsolveError', code });
  }
  const own = new GridsolveError('out-of-memory', 'Full.', { cause: 1 });
  expect([own instanceof Error, own.code, own.message, own.cause]).toEqual([true, 'out-of-memory', 'Full.', 1]);
});
