import { createContext, createPoissonSolver } from 'gridsolve';
import type { Suite } from '../harness.js';
import { modalProblem } from '../problems.js';
import { relativeError } from '../../test/support/numbers.js';

function jacobiSweep(n: number, f: Float64Array, u: Float64Array, next: Float64Array): void {
  const hSquared = 1 / (n - 1) ** 2;
  for (let j = 1; j < n - 1; j++) {
    for (let at = 1 + n * j, end = at + n - 2; at < end; at++) {
      next[at] = 0.25 * (hSquared * f[at] + u[at - 1] + u[at + 1] + u[at - n] + u[at + n]);
    }
  }
}

const suite: Suite = async (bench) => {
  const n = bench.smoke ? 65 : 1025;
  const { rhs, exact } = modalProblem([n, n]);
  const [u, next] = [0, 1].map(() => new Float64Array(n * n));
  const sweeps = await bench.time(() => {
    for (let i = 0; i < 40; i++) jacobiSweep(n, rhs, i % 2 ? next : u, i % 2 ? u : next);
  });
  const context = await createContext({ backend: 'cpu' });
  for (const precision of ['f64', 'f32'] as const) {
    const solver = await createPoissonSolver(context, { grid: { size: [n, n] } }, { method: 'multigrid', precision });
    const stop = precision === 'f64' ? { rtol: 1e-8 } : {};
    const { solution, iterations } = await solver.solve(rhs, stop);
    const { ms } = await bench.time(() => solver.solve(rhs, stop));
    bench.report({
      name: `CPU ${precision} multigrid ${precision === 'f64' ? 'to rtol 1e-8' : 'by default'}, ${n}²`,
      value: (40 * ms) / sweeps.ms,
      unit: 'plain Jacobi sweeps',
      atMost: precision === 'f64' ? 80 : undefined,
      ms,
      iterations,
      error: relativeError(solution, exact),
    });
  }
  context.destroy();
};

export default suite;
