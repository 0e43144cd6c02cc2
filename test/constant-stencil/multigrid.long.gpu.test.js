import { describe, expect, test } from 'vitest';
import { modalProblem } from '../../bench/problems.js';
import { bufferOf, submit } from '../support/buffers.js';
import { gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { paraboloid, polynomial, quartic, sine, solveExactly, tabulate } from './model-problems.js';
import { BACKENDS, boxSolver, countsOf, LIMIT } from './solvers.js';

const multigrid = (precision, options) => ({ method: 'multigrid', precision, multigrid: options });
const pointsOf = (size) => size.reduce((a, b) => a * b);

describe.each(BACKENDS)('on %s', (backend) => {
  test.each(['f32', 'df64'])('a default %s solve reaches the exact discrete solution', async (precision) => {
    for (const size of [
      [3, 3],
      [4, 7],
      [12, 11],
      [5, 300],
      [129, 129],
      [150, 97],
    ]) {
      const solver = await boxSolver(backend, size, { precision });
      for (const rhs of [randomValues(pointsOf(size)), tabulate(size, () => 1)]) {
        const { solution, status } = await solver.solve(rhs);
        expect(status).toBe('converged');
        expect(relativeError(solution, solveExactly(size, rhs)), size.join()).toBeLessThanOrEqual(LIMIT[precision]);
      }
    }
  });

  test.each([
    ['f32', [1025, 1025]],
    ['df64', [1025, 1025]],
    ['f32', [40, 33, 50]],
    ['df64', [33, 33, 33]],
  ])('a default %s solve on %j points is exact', async (precision, size) => {
    const { rhs, exact } = modalProblem(size);
    const { solution, converged } = await (await boxSolver(backend, size, multigrid(precision))).solve(rhs);
    expect(converged).toBe(true);
    expect(solution).toBeInstanceOf(precision === 'f32' ? Float32Array : Float64Array);
    expect(relativeError(solution, exact)).toBeLessThanOrEqual(LIMIT[precision]);
  });

  test('the quartic problem has its published errors', async () => {
    for (const [n, error] of [
      [17, 1.031e-4],
      [33, 2.577e-5],
      [65, 6.443e-6],
      [129, 1.611e-6],
    ]) {
      const { solution } = await (await boxSolver(backend, [n, n], multigrid('df64'))).solve(quartic.rhs);
      const squares = tabulate([n, n], quartic.exact).reduce((sum, value, at) => sum + (solution[at] - value) ** 2, 0);
      expect(Math.sqrt(squares) / (n - 1) / error).toBeCloseTo(1, 3);
    }
  });

  test.each(['f32', 'df64'])('the paraboloid is exact in %s', async (precision) => {
    const solver = await boxSolver(backend, [90, 75], multigrid(precision), { boundary: paraboloid.boundary });
    const { solution } = await solver.solve(paraboloid.rhs);
    expect(relativeError(solution, tabulate([90, 75], paraboloid.exact))).toBeLessThanOrEqual(LIMIT[precision]);
  });

  test.each([
    { cycle: 'W' },
    { cycle: 'F' },
    { cycle: 'full' },
    { smoother: 'jacobi' },
    { smoother: 'jacobi', cycle: 'W', preSmooth: 1, postSmooth: 3, omega: 0.7 },
    { preSmooth: 0, postSmooth: 2 },
    { preSmooth: 2, postSmooth: 0 },
    { levels: 2 },
    { levels: 1 },
  ])('multigrid with %j converges, alone and inside CG', async (options) => {
    for (const size of [
      [70, 51],
      [13, 18, 15],
    ]) {
      const { rhs, exact } = modalProblem(size);
      for (const method of [{ method: 'multigrid' }, { method: 'cg', preconditioner: 'multigrid' }]) {
        const result = await (await boxSolver(backend, size, { ...method, multigrid: options })).solve(rhs);
        expect(result.status).toBe('converged');
        expect(result.iterations).toBeLessThanOrEqual(16);
        expect(relativeError(result.solution, exact)).toBeLessThanOrEqual(LIMIT.f32);
      }
    }
  });

  const harmonic = { rhs: 0, exact: (x, y) => Math.exp(2 * x) * Math.sin(2 * y + 1) };
  harmonic.boundary = { type: 'dirichlet', value: harmonic.exact };

  test.each([
    [129, 129],
    [300, 217],
    [258, 183],
    [100, 400],
  ])('one full pass on %i × %i is within twice the discretisation error', async (...size) => {
    for (const { rhs, exact, boundary } of [sine, polynomial, quartic, harmonic]) {
      const solver = await boxSolver(backend, size, multigrid('df64', { cycle: 'full' }), { boundary });
      const errorAfter = async (options) =>
        relativeError((await solver.solve(rhs, options)).solution, tabulate(size, exact));
      expect((await errorAfter({ rtol: 0, maxIterations: 1 })) / (await errorAfter())).toBeLessThanOrEqual(2);
    }
  });

  test('a V(2,1) cycle with ω = 1 settles at its published factor', async () => {
    const solver = await boxSolver(backend, [129, 129], multigrid('f32', { preSmooth: 2, postSmooth: 1, omega: 1 }));
    const { residuals } = await solver.solve(0, { initial: randomValues(129 * 129), rtol: 0, maxIterations: 24 });
    expect(residuals[24] / residuals[23]).toBeGreaterThan(0.06);
    expect(residuals[24] / residuals[23]).toBeLessThan(0.085);
  });
});

test.each([
  [[65, 65], 8],
  [[1025, 1025], 8],
  [[1000, 1000], 12],
  [[641, 480], 12],
  [[5, 300], 12],
  [[258, 183], 12],
  [[65, 65, 65], 12],
  [[50, 66, 47], 12],
])('V-cycles on %j points reach rtol 1e-8 in %i', async (size, most) => {
  const solver = await boxSolver('webgpu', size, multigrid('df64'));
  for (const rhs of [1, randomValues(pointsOf(size))]) {
    const { converged, iterations } = await solver.solve(rhs, { rtol: 1e-8 });
    expect(converged).toBe(true);
    expect(iterations).toBeLessThanOrEqual(most);
  }
});

test.each(['hardware', 'integer'])('df64 multigrid is exact with the %s kernels', async (variant) => {
  const { rhs, exact } = modalProblem([150, 97]);
  const { solution } = await (await boxSolver(variant, [150, 97], multigrid('df64'))).solve(rhs);
  expect(relativeError(solution, exact)).toBeLessThanOrEqual(LIMIT.df64);
});

test('f64 on the CPU is exact', async () => {
  const { rhs, exact } = modalProblem([150, 97]);
  const { solution, converged } = await (await boxSolver('cpu', [150, 97], { precision: 'f64' })).solve(rhs);
  expect(converged).toBe(true);
  expect(relativeError(solution, exact)).toBeLessThanOrEqual(1e-14);
});

test.each([
  ['f32', 28],
  ['df64', 56],
])('a %s solve at 1025² takes few read-backs and %i bytes a point', async (precision, most) => {
  const context = await gpuContext();
  const counts = await countsOf(context, async () => (await boxSolver('webgpu', [1025, 1025], { precision })).solve(1));
  expect(counts.readbacks).toBeLessThanOrEqual(5);
  expect(counts.liveBytes / 1025 ** 2).toBeLessThanOrEqual(most);
});

test('an encoded V-cycle at 1025² takes at most 60 dispatches', async () => {
  const context = await gpuContext();
  const solver = await boxSolver('webgpu', [1025, 1025], multigrid('f32'));
  const [rhs, solution] = [0, 1].map(() => bufferOf(context.device, new Float32Array(1025 ** 2)));
  const counts = await countsOf(context, () =>
    submit(context.device, (encoder) => solver.encode(encoder, { rhs, solution, iterations: 1 })),
  );
  expect(counts.dispatches).toBeLessThanOrEqual(60);
});

test('3D multigrid at 129³ takes at most 28 bytes a point', async () => {
  const solve = async () =>
    (await boxSolver('webgpu', [129, 129, 129], multigrid('f32'))).solve(1, { maxIterations: 1 });
  expect((await countsOf(await gpuContext(), solve)).liveBytes / 129 ** 3).toBeLessThanOrEqual(28);
});
