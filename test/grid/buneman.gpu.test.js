import { describe, expect, test } from 'vitest';
import { createPoissonSolver } from '../../src/index.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';

// Second differences of a cubic are exact, so this is the discrete solution on every grid.
const cubic = (x, y) => 27 * x * x * (1 - x) * y * (1 - y) + x * y;
const source = (x, y) => 27 * ((6 * x - 2) * y * (1 - y) + 2 * x * x * (1 - x));

const tabulate = ([nx, ny], field) =>
  Float64Array.from({ length: nx * ny }, (_, at) => field((at % nx) / (nx - 1), Math.floor(at / nx) / (ny - 1)));

const BOUNDS = { f32: 1e-6, df64: 1e-12, f64: 1e-13 };

describe("method 'buneman'", () => {
  test.each([
    ['webgpu', 'f32', [1025, 1025], 0],
    ['webgpu', 'df64', [1025, 1025], 0],
    ['webgpu', 'f32', [3, 3], 0],
    ['webgpu', 'f32', [300, 65], 25],
    ['webgpu', 'df64', [9, 3000], 0],
    ['cpu', 'f32', [257, 200], 0],
    ['cpu', 'df64', [50, 129], 25],
    ['cpu', 'f64', [257, 257], 0],
  ])(
    'reaches the discrete solution on %s in %s, on %j points with reaction %d',
    async (backend, precision, size, reaction) => {
      const context = await (backend === 'cpu' ? cpuContext() : gpuContext());
      const problem = { grid: { size }, boundary: { type: 'dirichlet', value: cubic }, reaction };
      const solver = await owned(createPoissonSolver(context, problem, { method: 'buneman', precision }));
      const { solution, status, method, iterations } = await solver.solve(
        (x, y) => source(x, y) + reaction * cubic(x, y),
      );
      expect([status, method]).toEqual(['converged', 'buneman']);
      expect(iterations).toBeLessThanOrEqual(4);
      expect(relativeError(solution, tabulate(size, cubic))).toBeLessThan(BOUNDS[precision]);
    },
  );

  test.each(['f32', 'df64'])("records enough in %s to match method 'fft' on a random load", async (precision) => {
    const context = await gpuContext();
    const { device } = context;
    const problem = { grid: { size: [257, 190] } };
    const f = new Float32Array(randomValues(257 * 190));
    const solver = await owned(createPoissonSolver(context, problem, { method: 'buneman', precision }));
    const [rhs, solution] = [f, f].map((values) => bufferOf(device, values, precision));
    submit(device, (encoder) => solver.encode(encoder, { rhs, solution }));
    const spectral = await owned(createPoissonSolver(await cpuContext(), problem, { method: 'fft', precision: 'f64' }));
    const exact = (await spectral.solve(f)).solution;
    expect(relativeError(await readBuffer(device, solution, precision), exact)).toBeLessThan(BOUNDS[precision]);
  });

  test('names the feature in its way, and a method that works', async () => {
    const error = await failureOf(
      createPoissonSolver(await cpuContext(), { grid: { size: [10, 12] } }, { method: 'buneman' }),
    );
    expect(error.code).toBe('unsupported');
    expect(error.message).toMatch(/10 × 12.*'(auto|fft|multigrid)'/);
  });
});
