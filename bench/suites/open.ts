import { createPoissonSolver, type PoissonProblem } from 'gridsolve';
import { randomValues } from '../../test/support/numbers.js';
import type { Bench, Suite } from '../harness.js';

/** A default solve from buffer to buffer. */
async function timeSolve(bench: Bench, problem: PoissonProblem) {
  const points = problem.grid.size.reduce((a, b) => a * b);
  const rhs = bench.buffer(Float32Array.from(randomValues(points), (noise: number) => 1 + noise));
  const output = bench.buffer(points);
  const solver = await createPoissonSolver(bench.context, problem, { method: 'fft' });
  const timing = await bench.time(() => solver.solve(rhs, { output }));
  solver.destroy();
  return timing;
}

const suite: Suite = async (bench) => {
  for (const size of bench.smoke
    ? [[17, 17]]
    : [
        [1025, 1025],
        [1000, 1000],
        [65, 65, 65],
      ]) {
    const closed = await timeSolve(bench, { grid: { size } });
    const open = await timeSolve(bench, { grid: { size }, boundary: { type: 'open' } });
    const name = `an open solve at ${size.join(' × ')}`;
    bench.report({ name, value: open.ms / closed.ms, unit: "× the closed 'fft' one", atMost: 10, ...open });
  }
};

export default suite;
