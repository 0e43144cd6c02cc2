import { createContext, createPoissonSolver, GridsolveError } from 'gridsolve';
import { expect, test } from 'vitest';
import { boxSolver } from '../constant-stencil/solvers.js';
import { failureOf } from '../support/numbers.js';

async function expectError(action, code, message) {
  const error = await failureOf(action);
  expect(error).toBeInstanceOf(GridsolveError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
}

test.each([
  [{ metod: 'cg' }, /no option 'metod'.*'method'/],
  [{ rtol: 1e-6 }, /no option 'rtol'.*options of solve/],
  [{ method: 'multigird' }, /'multigird'.*'multigrid'/],
  [{ precision: 'f16' }, /'f16'.*'df64'/],
  [{ method: 'sor', omega: 2 }, /omega must be above 0 and below 2/],
  [{ method: 'jacobi', omega: 0 }, /omega/],
  [{ method: 'gauss-seidel', omega: 1.5 }, /takes no omega.*'sor'/],
  [{ method: 'multigrid', omega: 1.1 }, /multigrid\.omega/],
  [{ method: 'cg', omega: 1.1 }, /takes no omega/],
  [{ method: 'sor', preconditioner: 'jacobi' }, /takes no preconditioner/],
  [{ preconditioner: 'ssor' }, /takes no preconditioner/],
  [{ method: 'cg', preconditioner: 'ilu' }, /'ilu'/],
  [{ method: 'cg', multigrid: {} }, /multigrid options/],
  [{ multigrid: { cycle: 'v' } }, /multigrid\.cycle is 'v'/],
  [{ multigrid: { presmooth: 1 } }, /no option 'presmooth'/],
  [{ multigrid: { preSmooth: 0, postSmooth: 0 } }, /at least one sweep/],
  [{ multigrid: { levels: 0 } }, /levels/],
  [{ multigrid: { smoother: 'jacobi', omega: 1.2 } }, /at most 1/],
  ['cg', /options must be an object/],
  [null, /options must be an object/],
])('the solver options %j are refused', (options, message) =>
  expectError(boxSolver('cpu', [9, 9], options), 'invalid-input', message),
);

test('bad arguments to solve are refused, leave the inputs alone, and leave the solver usable', async () => {
  const solver = await boxSolver('cpu', [9, 7]);
  const rhs = new Float64Array(63).fill(1e30);
  const expected = await solver.solve(rhs);
  for (const [field, options, message] of [
    [new Float32Array(62), {}, /length 62.*63/],
    [rhs.with(11, NaN), {}, /NaN at point \(2, 1\)/],
    [(x) => (x > 0.5 ? Infinity : 0), {}, /Infinity at point \(5, 0\)/],
    [undefined, {}, /rhs must be/],
    [rhs, { initial: [1, 2] }, /initial has length 2/],
    [rhs, { tol: 1e-6 }, /no option 'tol'/],
    [rhs, { precision: 'df64' }, /no option 'precision'.*solver's creation/],
    [rhs, { rtol: -1 }, /rtol must be/],
    [rhs, { atol: '1e-3' }, /atol must be/],
    [rhs, { maxIterations: 2.5 }, /maxIterations must be a whole number/],
    [rhs, { verify: 'yes' }, /verify must be true or false/],
    [rhs, { onProgress: 1 }, /onProgress must be a function/],
    [rhs, { signal: new AbortController() }, /controller\.signal/],
  ]) {
    await expectError(solver.solve(field, options), 'invalid-input', message);
  }
  expect(rhs.every((value) => value === 1e30)).toBe(true);
  expect(await solver.solve(rhs)).toEqual(expected);
});

test('without WebGPU, auto takes the CPU and webgpu explains itself', async () => {
  expect(await createContext()).toMatchObject({ backend: 'cpu', device: undefined });
  await expectError(createContext({ backend: 'webgpu' }), 'no-webgpu', /navigator\.gpu.*'cpu'/);
  await expectError(
    createContext({ backend: 'webgpu', gpu: { requestAdapter: async () => null } }),
    'no-webgpu',
    /no adapter/,
  );
  await expectError(createContext({ backend: 'gpu' }), 'invalid-input', /'gpu'.*'webgpu'/);
  await expectError(createContext({ device: {} }), 'invalid-input', /GPUDevice/);
  await expectError(
    createPoissonSolver(createContext(), { grid: { size: [9, 9] } }),
    'invalid-input',
    /a promise: await it/,
  );
});

test("a grid beyond the CPU path's limit is refused before anything is sampled or allocated", async () => {
  const context = await createContext();
  const problem = { grid: { size: [1e5, 1e5] }, coefficient: () => expect.unreachable() };
  await expectError(
    createPoissonSolver(context, problem, { method: 'cg' }),
    'out-of-memory',
    /40000000000 bytes.*1073741824 bytes.*16384 × 16384/,
  );
  // Multigrid's weights take five bytes a point.
  await expectError(createPoissonSolver(context, problem), 'out-of-memory', /50002000\d+ bytes.*14653 × 14653/);
  expect(context.stats().liveBytes).toBe(0);
});

test('a long solve on the CPU lets timers run, so that a signal can stop it', async () => {
  const solver = await boxSolver('cpu', [400, 400], { method: 'jacobi' });
  const error = await failureOf(solver.solve(1, { rtol: 0, maxIterations: 1e7, signal: AbortSignal.timeout(10) }));
  expect(error.name).toBe('TimeoutError');
});
