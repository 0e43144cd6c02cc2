// Bratu's problem at λ = 6 from zero, against a linear problem with a varying reaction on the same grid.
// Both times are those of a whole `solve` to f32's limit, from a constant to an array. Neither has the solver's creation.
import { createNonlinearSolver, createPoissonSolver } from 'gridsolve';
import type { Suite } from '../harness.js';

const term = (u: number) => -6 * Math.exp(u);

const suite: Suite = async (bench) => {
  for (const n of bench.smoke ? [33] : [129, 257, 513, 1025]) {
    const grid = { size: [n, n] };
    const linear = await createPoissonSolver(bench.context, { grid, reaction: (x, y) => 6 + 7 * x * y });
    const baseline = await bench.time(() => linear.solve(6), 3);
    linear.destroy();

    const solver = await createNonlinearSolver(bench.context, { grid, nonlinear: { value: term, derivative: term } });
    let result = await solver.solve(0);
    const timing = await bench.time(async () => (result = await solver.solve(0)), 3);
    solver.destroy();
    const { iterations, solution } = result;
    // The centre's value is 0.79710906, less the five-point stencil's error.
    const error = Math.abs(solution[(n * n - 1) / 2] / (0.79710906 - 0.163 / (n - 1) ** 2) - 1);
    const name = `Bratu at λ = 6, ${n}²`;
    bench.report({ name, value: result.converged ? iterations : Infinity, unit: 'Newton steps', atMost: 7 });
    bench.report({ name, ...timing, value: timing.ms / baseline.ms, unit: 'linear solves', atMost: 12, error });
  }
};

export default suite;
