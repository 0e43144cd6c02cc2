import type { Suite } from '../harness.js';
import { plainCase } from '../plain-case.js';

const TARGETS = [
  ['jacobi', 1.5],
  ['gauss-seidel', 2.5],
  ['sor', 2.5],
  ['cg', 6],
] as const;

const suite: Suite = async (bench) => {
  const n = bench.smoke ? 65 : 1025;
  for (const [method, atMost] of TARGETS) {
    const { record, destroy } = await plainCase(bench, [n, n], { method });
    const iteration = await bench.inTriads(n * n, () => bench.timeIteration(record, 20));
    bench.report({ name: `f32 '${method}' iteration, ${n}²`, atMost, ...iteration });
    destroy();
  }
};

export default suite;
