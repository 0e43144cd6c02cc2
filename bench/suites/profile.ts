// Run only when named: where the time of the main solves goes, kernel by kernel.
import { createPoissonSolver, type PoissonOptions } from 'gridsolve';
import { SOLID_DISCS } from '../gallery.js';
import type { Suite } from '../harness.js';
import { plainCase } from '../plain-case.js';
import { profile } from '../profile.js';

const CASES: [string, number[], PoissonOptions][] = [
  ['an f32 V-cycle', [1025, 1025], { method: 'multigrid' }],
  ['a df64 V-cycle', [1025, 1025], { method: 'multigrid', precision: 'df64' }],
  ['a full-multigrid pass', [1025, 1025], { multigrid: { cycle: 'full' } }],
  ['a 3D V-cycle', [129, 129, 129], { method: 'multigrid' }],
  ['a CG iteration', [1025, 1025], { method: 'cg' }],
  ['a Jacobi iteration', [1025, 1025], { method: 'jacobi' }],
];

const suite: Suite = async (bench) => {
  for (const [title, size, options] of CASES) {
    const { points, record, destroy } = await plainCase(bench, bench.smoke ? size.map(() => 17) : size, options);
    await profile(bench, title, points, (encoder) => record(encoder, 1));
    destroy();
  }
  const n = bench.smoke ? 32 : 1024;
  const solver = await createPoissonSolver(bench.context, SOLID_DISCS.problem(n, 1));
  const [rhs, solution] = [bench.buffer(new Float32Array(n * n).fill(1)), bench.buffer(n * n)];
  await profile(bench, 'an iteration with obstacles', n * n, (encoder) =>
    solver.encode(encoder, { rhs, solution, iterations: 1 }),
  );
};

export default suite;
