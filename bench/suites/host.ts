import { createPoissonSolver } from 'gridsolve';
import { relativeError } from '../../test/support/numbers.js';
import type { Suite } from '../harness.js';
import { modalProblem } from '../problems.js';

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The time of `action`, less that in which the host has returned to its event loop and a mapping is pending. */
async function hostTime(action: () => Promise<unknown>): Promise<number> {
  const { mapAsync } = GPUBuffer.prototype;
  let [idle, idleSince, pending] = [0, 0, 0];
  const rest = () => queueMicrotask(() => pending && (idleSince ||= performance.now()));
  GPUBuffer.prototype.mapAsync = async function (...args) {
    pending++;
    rest();
    await mapAsync.apply(this, args);
    if (idleSince) idle += performance.now() - idleSince;
    idleSince = 0;
    if (--pending) rest();
  };
  try {
    const start = performance.now();
    await action();
    return performance.now() - start - idle;
  } finally {
    GPUBuffer.prototype.mapAsync = mapAsync;
  }
}

const suite: Suite = async (bench) => {
  const n = bench.smoke ? 33 : 1025;
  const problem = modalProblem([n, n]);
  const rhs = new Float32Array(problem.rhs);
  const solver = await createPoissonSolver(bench.context, { grid: { size: [n, n] } });
  const { solution, iterations } = await solver.solve(rhs);
  const [solves, copies]: number[][] = [[], []];
  for (let round = 0; round < (bench.smoke ? 1 : 15); round++) {
    solves.push(await hostTime(() => solver.solve(rhs)));
    copies.push(await hostTime(async () => [rhs.slice(), solution.slice()]));
  }
  bench.report({
    name: `host time of a default solve from array to array, ${n}²`,
    // The clock ticks in tenths of a millisecond.
    value: median(solves) / Math.max(0.1, median(copies)),
    unit: '× copying both',
    atMost: 3,
    ms: median(solves),
    iterations,
    error: relativeError(solution, problem.exact),
  });
  solver.destroy();
};

export default suite;
