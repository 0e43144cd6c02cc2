// Cyclic reduction beside the FFT solver: one pass, and a default solve with its refinement.
import { createPoissonSolver } from 'gridsolve';
import type { Suite } from '../harness.js';
import { relativeError } from '../../test/support/numbers.js';

const suite: Suite = async (bench) => {
  const n = bench.smoke ? 33 : 1025;
  const tabulate = (field: (x: number, y: number) => number) =>
    Float64Array.from({ length: n * n }, (_, at) => field((at % n) / (n - 1), Math.floor(at / n) / (n - 1)));
  // Second differences of a quadratic are exact, so this is the discrete solution.
  const exact = tabulate((x, y) => x * (1 - x) * y * (1 - y));
  const rhs = bench.buffer(new Float32Array(tabulate((x, y) => 2 * (x * (1 - x) + y * (1 - y)))));
  const solution = bench.buffer(n * n);
  const error = async () => relativeError(await bench.read(solution), exact);
  const problem = { grid: { size: [n, n] } };

  const { liveBytes } = bench.context.stats();
  const solver = await createPoissonSolver(bench.context, problem, { method: 'buneman' });
  const bytes = bench.context.stats().liveBytes - liveBytes;
  bench.report({ name: `buneman, memory at ${n}²`, value: bytes / (n * n), unit: 'bytes a point' });

  const triad = await bench.triad(n * n);
  const pass = await bench.timeEncoded((encoder) => solver.encode(encoder, { rhs, solution, iterations: 1 }), 3);
  bench.report({ name: 'buneman, one pass', ...pass, error: await error(), value: pass.ms / triad, unit: 'triads' });

  const spectral = await createPoissonSolver(bench.context, problem, { method: 'fft' });
  const baseline = await bench.time(() => spectral.solve(rhs, { output: solution }), 3);
  const whole = await bench.time(() => solver.solve(rhs, { output: solution }), 3);
  const value = whole.ms / baseline.ms;
  bench.report({ name: 'buneman, a default solve', ...whole, error: await error(), value, unit: "× method 'fft'" });
  solver.destroy();
  spectral.destroy();
};

export default suite;
