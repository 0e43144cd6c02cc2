// The ten least modes, in default solves of the same problem. A box starts from a formula, so it is also timed without.
import { createPoissonSolver, findModes } from 'gridsolve';
import type { Suite } from '../harness.js';

/** Of −δ² on the unit box. */
function leastEigenvalues(size: number[], count: number): number[] {
  const along = (n: number) =>
    Array.from({ length: count }, (_, m) => (2 * (n - 1) * Math.sin((Math.PI * (m + 1)) / (2 * (n - 1)))) ** 2);
  const sums = size.reduce((sums, n) => sums.flatMap((sum) => along(n).map((value) => sum + value)), [0]);
  return sums.sort((a, b) => a - b).slice(0, count);
}

const suite: Suite = async (bench) => {
  const [n, m] = bench.smoke ? [17, 9] : [513, 65];
  const cases = [
    { size: [n, n], precision: 'f32' },
    { size: [n, n], precision: 'df64' },
    { size: [m, m, m], precision: 'f32' },
    { size: [m, m, m], precision: 'df64' },
    // As a function, the density hides that the problem is a plain box.
    { size: [n, n], precision: 'f32', density: () => 1 },
  ] as const;
  for (const { size, ...options } of bench.smoke ? cases.slice(0, 1) : cases) {
    const problem = { grid: { size: [...size] } };
    const solver = await createPoissonSolver(bench.context, problem, { precision: options.precision });
    const rhs = Float32Array.from({ length: size.reduce((all, n) => all * n, 1) }, (_, i) => 1 + Math.sin(i));
    const baseline = await bench.time(() => solver.solve(rhs), 3);
    solver.destroy();

    const exact = leastEigenvalues([...size], 10);
    let error = Infinity;
    const timing = await bench.time(async () => {
      const { values, converged } = await findModes(bench.context, problem, { count: 10, ...options });
      error = converged ? Math.max(...exact.map((value, j) => Math.abs(values[j] / value - 1))) : Infinity;
    }, 1);
    const start = 'density' in options ? ', from a random start' : '';
    const name = `ten modes at ${size[0]}${size.length === 2 ? '²' : '³'}, ${options.precision}${start}`;
    bench.report({
      name,
      ...timing,
      error,
      value: timing.ms / baseline.ms,
      unit: 'default solves',
      atMost: start ? undefined : 100,
    });
  }
};

export default suite;
