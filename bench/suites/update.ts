// What a change of the problem costs, in iterations of the same solver.
import { createPoissonSolver, type PoissonProblem, type Solver } from 'gridsolve';
import { randomValues } from '../../test/support/numbers.js';
import { SOLID_DISCS } from '../gallery.js';
import type { Bench, Suite } from '../harness.js';

async function iterationMs(bench: Bench, solver: Solver, points: number): Promise<number> {
  const [rhs, solution] = [bench.buffer(Float32Array.from(randomValues(points))), bench.buffer(points)];
  return (await bench.timeIteration((encoder, iterations) => solver.encode(encoder, { rhs, solution, iterations }), 4))
    .ms;
}

async function maskCost(bench: Bench, n: number) {
  const problem = SOLID_DISCS.problem(n, 1);
  const inside = problem.solid as (x: number, y: number, z: number) => boolean;
  const solid = bench.buffer(
    Float32Array.from({ length: n * n }, (_, at) => +inside((at % n) / n, Math.floor(at / n) / n, 0)),
  );
  const solver = await createPoissonSolver(bench.context, { ...problem, solid });
  const timing = await bench.timeEncoded((encoder) => solver.encodeUpdate(encoder));
  const value = timing.ms / (await iterationMs(bench, solver, n * n));
  bench.report({ name: `encodeUpdate of a mask at ${n}²`, ...timing, value, unit: 'iterations', atMost: 6 });
  solver.destroy();
}

async function valuesCost(bench: Bench, name: string, problem: PoissonProblem) {
  const { size } = problem.grid;
  const sides = (value: number) => ({ boundary: { xMin: { type: 'dirichlet', value } as const } });
  const solver = await createPoissonSolver(bench.context, { ...problem, ...sides(1) });
  let changes = 1;
  const timing = await bench.time(() => solver.update(sides(++changes)));
  const value =
    timing.ms /
    (await iterationMs(
      bench,
      solver,
      size.reduce((a, b) => a * b),
    ));
  bench.report({
    name: `update of a side's value, ${name}, ${size.join(' × ')}`,
    ...timing,
    value,
    unit: 'iterations',
    atMost: 1,
  });
  solver.destroy();
}

const suite: Suite = async (bench) => {
  await maskCost(bench, bench.smoke ? 32 : 1024);
  for (const n of bench.smoke ? [32] : [128, 1024]) {
    await valuesCost(bench, 'constant stencil', { grid: { size: [n + 1, n + 1] } });
    await valuesCost(bench, 'obstacles', SOLID_DISCS.problem(n, 1));
  }
};

export default suite;
