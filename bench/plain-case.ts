// A plain problem with its solver and buffers, ready to be timed.
import { createPoissonSolver, type PoissonOptions } from 'gridsolve';
import type { Bench } from './harness.js';
import { modalProblem } from './problems.js';
import { relativeError } from '../test/support/numbers.js';

export async function plainCase(bench: Bench, size: number[], options: PoissonOptions = {}) {
  const problem = modalProblem(size);
  const points = problem.rhs.length;
  const paired = options.precision === 'df64';
  const words = paired
    ? Float32Array.from({ length: 2 * points }, (_, i) =>
        i % 2 ? problem.rhs[i >> 1] - Math.fround(problem.rhs[i >> 1]) : problem.rhs[i >> 1],
      )
    : new Float32Array(problem.rhs);
  const liveBefore = bench.context.stats().liveBytes;
  const solver = await createPoissonSolver(bench.context, { grid: { size } }, options);
  const [rhs, solution] = [bench.buffer(words), bench.buffer(words.length)];
  const record = (encoder: GPUCommandEncoder, iterations?: number) => {
    encoder.clearBuffer(solution);
    solver.encode(encoder, { rhs, solution, iterations });
  };
  return {
    problem,
    points,
    solver,
    rhs,
    solution,
    /** Records a solve from zero. */
    record,
    bytesPerPoint: () => (bench.context.stats().liveBytes - liveBefore) / points,
    /** Of what the solution buffer holds. */
    async error() {
      const values = await bench.read(solution);
      return relativeError(
        paired ? problem.exact.map((_, i) => values[2 * i] + values[2 * i + 1]) : values,
        problem.exact,
      );
    },
    destroy: () => [solver, rhs, solution].forEach((owned) => owned.destroy()),
  };
}
