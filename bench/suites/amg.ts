// Algebraic multigrid on rough media: iterations on the GPU, and on the CPU its set-up and its growth with size.
import { createContext, createPoissonSolver, type Context, type PoissonProblem } from 'gridsolve';
import { randomValues } from '../../test/support/numbers.js';
import { ROUGH_MEDIA } from '../../test/support/rough-media.js';
import type { Bench, Suite } from '../harness.js';

const AMG = { method: 'cg', preconditioner: 'amg' } as const;
const MEDIA = ROUGH_MEDIA as Record<string, (size: number[]) => PoissonProblem>;

async function countIterations(bench: Bench, size: number[]) {
  const rhs = randomValues(size.reduce((a, b) => a * b));
  for (const [name, build] of Object.entries(MEDIA)) {
    const solver = await createPoissonSolver(bench.context, build(size), { ...AMG, precision: 'df64' });
    let value = Infinity;
    const timing = await bench.time(async () => {
      const { converged, iterations } = await solver.solve(rhs, { rtol: 1e-8 });
      value = converged ? iterations : Infinity;
    }, 1);
    bench.report({ name: `amg, ${name}, ${size.join(' × ')}`, ...timing, value, unit: 'iterations', atMost: 15 });
    solver.destroy();
  }
}

/** The costs for each point of n². */
async function measureCosts(bench: Bench, cpu: Context, problem: PoissonProblem, n: number) {
  const create = () => createPoissonSolver(cpu, problem, { ...AMG, precision: 'f64' });
  const setUp = await bench.time(async () => (await create()).destroy(), 3);
  const solver = await create();
  const rhs = randomValues(n * n);
  const solve = await bench.time(() => solver.solve(rhs, { rtol: 1e-8 }), 3);
  const { liveBytes } = cpu.stats();
  solver.destroy();
  return { setUp: setUp.ms / n ** 2, solve: solve.ms / n ** 2, memory: liveBytes / n ** 2 };
}

async function compareSizes(bench: Bench, name: string, n: number) {
  const cpu = await createContext({ backend: 'cpu' });
  const tenfold = Math.round(n * Math.sqrt(10));
  const small = await measureCosts(bench, cpu, MEDIA[name]([n, n]), n);
  const large = await measureCosts(bench, cpu, MEDIA[name]([tenfold, tenfold]), tenfold);
  cpu.destroy();
  const report = (what: string, value: number, unit: string, atMost?: number) =>
    bench.report({ name: `amg, ${name}, ${what} at ${tenfold}²`, value, unit, atMost });
  report('set-up', large.setUp / large.solve, '× the CPU solve', 4);
  report('time a point', (large.setUp + large.solve) / (small.setUp + small.solve), `× that at ${n}²`, 1.5);
  report('memory a point', large.memory / small.memory, `× that at ${n}²`, 1.5);
  report('memory', large.memory, 'bytes a point');
}

const suite: Suite = async (bench) => {
  await countIterations(bench, bench.smoke ? [24, 24] : [256, 256]);
  if (!bench.smoke) await countIterations(bench, [48, 48, 48]);
  for (const name of ['30 % solid', 'two phases']) await compareSizes(bench, name, bench.smoke ? 16 : 200);
};

export default suite;
