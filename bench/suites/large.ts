// Run by --large only: it takes minutes and several gigabytes.
import { createPoissonSolver, GridsolveError, type PoissonOptions } from 'gridsolve';
import type { Bench, Suite } from '../harness.js';
import { modalProblem } from '../problems.js';
import { relativeError } from '../../test/support/numbers.js';

/** Set-up and one default solve, from array to array. */
async function solveOnce(bench: Bench, size: number[], options: PoissonOptions, rhs: Float32Array | Float64Array) {
  const before = bench.context.stats();
  const start = performance.now();
  const solver = await createPoissonSolver(bench.context, { grid: { size } }, options);
  const bytesPerPoint = (bench.context.stats().liveBytes - before.liveBytes) / rhs.length;
  const { solution, iterations, status } = await solver.solve(rhs).finally(() => solver.destroy());
  const ms = performance.now() - start;
  if (status !== 'converged') throw new Error(`${size.join(' × ')} ended as ${status}.`);
  const after = bench.context.stats();
  const [dispatches, readbacks, bytesMoved] = (['dispatches', 'readbacks', 'bytesMoved'] as const).map(
    (key) => after[key] - before[key],
  );
  return { solution, bytesPerPoint, row: { ms, iterations, dispatches, readbacks, bytesMoved } };
}

async function growth(bench: Bench, method: 'multigrid' | 'fft', sizes: number[]): Promise<void> {
  const runs = [];
  for (const n of sizes) {
    const rhs = new Float32Array(modalProblem([n, n]).rhs);
    const repeats = [];
    // The first round compiles, which is no cost of the size.
    for (let i = 0; i < 4; i++) repeats.push(await solveOnce(bench, [n, n], { method }, rhs));
    const { row, bytesPerPoint } = repeats.slice(1).toSorted((a, b) => a.row.ms - b.row.ms)[1];
    runs.push({ row, bytesPerPoint, time: row.ms / (n * n * (method === 'fft' ? Math.log(n) : 1)) });
  }
  const [small, large] = runs;
  const name = `'${method}' from ${sizes[0]}² to ${sizes[1]}²`;
  const unit = method === 'fft' ? '× time a point, over log n' : '× time a point';
  bench.report({ name, value: large.time / small.time, unit, atMost: 1.3, ...large.row });
  bench.report({ name, value: large.bytesPerPoint / small.bytesPerPoint, unit: '× memory a point', atMost: 1.3 });
}

const suite: Suite = async (bench) => {
  const shrink = (n: number) => (bench.smoke ? Math.max(17, (n - 1) / 32 + 1) : n);
  for (const method of ['multigrid', 'fft'] as const) await growth(bench, method, [1025, 3201].map(shrink));
  const cases = [
    [[4097, 4097], 'f32'],
    [[8193, 8193], 'f32'],
    [[257, 257, 257], 'f32'],
    [[4097, 4097], 'df64'],
  ] as const;
  for (const [full, precision] of cases) {
    const size = full.map(shrink);
    const problem = modalProblem(size);
    const rhs = precision === 'f32' ? new Float32Array(problem.rhs) : problem.rhs;
    for (const method of ['multigrid', 'fft'] as const) {
      const name = `${size.join(' × ')}, ${precision}, '${method}'`;
      try {
        const { solution, row } = await solveOnce(bench, size, { method, precision }, rhs);
        const value = relativeError(solution, problem.exact);
        bench.report({ name, value, unit: 'error', atMost: precision === 'f32' ? 1e-6 : 1e-12, ...row });
      } catch (error) {
        if (!(error instanceof GridsolveError && error.code === 'out-of-memory')) throw error;
        bench.report({ name: `${name}: ${error.message}`, value: 0, unit: 'solves' });
      }
    }
  }
  const start = performance.now();
  const refusal = await createPoissonSolver(bench.context, { grid: { size: [1e5, 1e5] }, coefficient: () => 1 }).catch(
    (error) => error,
  );
  if (refusal.code !== 'out-of-memory') throw new Error('A grid of 1e10 points was not refused.');
  bench.report({ name: 'refusing 100000²', value: (performance.now() - start) / 1000, unit: 's', atMost: 0.5 });
};

export default suite;
