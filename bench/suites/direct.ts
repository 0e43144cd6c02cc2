// The sparse direct method on the 5-point matrix. scripts/bench/superlu.js sets the first two times against SciPy's.
import { createSparseSolver, type FactorProgress } from 'gridsolve';
import type { Suite } from '../harness.js';
import { fivePoint, multiply } from '../../test/sparse/matrices.js';
import { relativeError } from '../../test/support/numbers.js';

const suite: Suite = async (bench) => {
  const side = bench.smoke ? 17 : 513;
  const matrix = fivePoint(side, side);
  const exact = Float64Array.from({ length: matrix.rows }, (_, i) => 1 + Math.sin(i) / 2);
  const b = multiply(matrix, exact);

  const start = performance.now();
  let ms = 0;
  const onProgress = ({ fraction, phase }: FactorProgress) => {
    if (phase === 'factoring' && fraction === 1) ms = performance.now() - start;
  };
  const solver = await createSparseSolver(bench.context, matrix, { method: 'direct', onProgress });
  const whole = performance.now() - start;
  bench.report({ name: `ordering and Cholesky of the 5-point matrix of ${side}²`, value: ms / 1000, unit: 's', ms });
  bench.report({
    name: 'the same with the upload: all of createSparseSolver',
    value: whole / 1000,
    unit: 's',
    ms: whole,
  });

  const [rhs, solution] = [bench.buffer(Float32Array.from(b)), bench.buffer(matrix.rows)];
  const triad = await bench.triad(matrix.rows);
  for (const iterations of [1, undefined]) {
    const timing = await bench.timeEncoded((encoder) => solver.encode(encoder, { rhs, solution, iterations }), 3);
    const error = relativeError(await bench.read(solution), exact);
    const name = iterations ? 'one solve with that factor' : 'a default encode';
    bench.report({ name, ...timing, value: timing.ms / triad, unit: 'triads', error });
    bench.report({ name: `${name}: dispatches`, value: timing.dispatches, unit: 'dispatches', atMost: 120 });
  }
  solver.destroy();
};

export default suite;
