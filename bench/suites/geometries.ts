// Real geometries under 'auto': iterations and time to solution, the cost of an iteration, and the cost of an update.
import { createPoissonSolver } from 'gridsolve';
import { randomValues } from '../../test/support/numbers.js';
import { GEOMETRIES, SOLID_DISCS } from '../gallery.js';
import type { Bench, Suite } from '../harness.js';

const randomRhs = (bench: Bench, words: number, points: number) =>
  bench.buffer(Float32Array.from(randomValues(words * points), (value, i) => (i % words ? 0 : value)));

async function timeToSolution(bench: Bench, sizes: number[]) {
  for (const { name, iterations: atMost, problem: build, largest = Infinity } of GEOMETRIES) {
    for (const n of sizes.filter((n) => n <= largest)) {
      const problem = build(n, 2);
      const points = problem.grid.size.reduce((a, b) => a * b);
      const [rhs, output] = [randomRhs(bench, 2, points), bench.buffer(2 * points)];
      const solver = await createPoissonSolver(bench.context, problem, { precision: 'df64' });
      let value = Infinity;
      const timing = await bench.time(async () => {
        const { converged, iterations } = await solver.solve(rhs, { rtol: 1e-8, output });
        value = converged ? iterations : Infinity;
      }, 1);
      bench.report({ name: `${name}, ${problem.grid.size.join(' × ')}`, ...timing, value, unit: 'iterations', atMost });
      for (const owned of [solver, rhs, output]) owned.destroy();
    }
  }
}

async function iterationCost(bench: Bench, n: number) {
  const [rhs, solution] = [randomRhs(bench, 1, n * n), bench.buffer(n * n)];
  const { liveBytes } = bench.context.stats();
  const solver = await createPoissonSolver(bench.context, SOLID_DISCS.problem(n, 1));
  const bytes = (bench.context.stats().liveBytes - liveBytes) / (n * n);
  bench.report({ name: `obstacles, memory at ${n}²`, value: bytes, unit: 'bytes a point', atMost: 80 });
  const timing = await bench.inTriads(n * n, () =>
    bench.timeIteration((encoder, iterations) => solver.encode(encoder, { rhs, solution, iterations }), 4),
  );
  bench.report({ name: `obstacles, an f32 iteration at ${n}²`, ...timing, atMost: 30 });
  solver.destroy();
}

async function updateCost(bench: Bench, n: number) {
  const [rhs, output] = [randomRhs(bench, 1, n * n), bench.buffer(n * n)];
  const masks = [3, 5].map((seed) => {
    const inside = SOLID_DISCS.problem(n, seed).solid as (x: number, y: number, z: number) => boolean;
    return Uint8Array.from({ length: n * n }, (_, at) => +inside((at % n) / n, Math.floor(at / n) / n, 0));
  });
  const solver = await createPoissonSolver(bench.context, SOLID_DISCS.problem(n, 1));
  const update = await bench.time(() => solver.update({ solid: masks.reverse()[0] }), 3);
  const solve = await bench.time(() => solver.solve(rhs, { output }), 3);
  const value = update.ms / solve.ms;
  bench.report({ name: `obstacles, an update at ${n}²`, ...update, value, unit: '× the solve', atMost: 1 });
  solver.destroy();
}

const suite: Suite = async (bench) => {
  await timeToSolution(bench, bench.smoke ? [32] : [256, 1024]);
  await iterationCost(bench, bench.smoke ? 32 : 1024);
  await updateCost(bench, bench.smoke ? 32 : 512);
};

export default suite;
