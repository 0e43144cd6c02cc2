// gridsolve/dense from array to array: on WebGPU in f32 beside jax-js, and on the CPU in f64 beside ml-matrix.
import { jit, numpy as np } from '@jax-js/jax';
import { createContext, type Context } from 'gridsolve';
import * as dense from 'gridsolve/dense';
import * as ml from 'ml-matrix';
import { definite, random } from '../../test/dense/matrices.js';
import type { Bench, Suite } from '../harness.js';
import { startJax } from '../jax.js';

/** The two take turns, since a machine's speed drifts, and the middle ratio counts. */
async function compare(bench: Bench, name: string, atLeast: number, ours: () => unknown, theirs: () => unknown) {
  const rounds = [];
  for (let round = 0; round < (bench.smoke ? 1 : 3); round++) {
    const timing = await bench.time(ours, 1);
    rounds.push({ ...timing, value: (await bench.time(theirs, 1)).ms / timing.ms });
  }
  bench.report({ name, unit: '× faster', atLeast, ...rounds.sort((a, b) => a.value - b.value)[rounds.length >> 1] });
}

async function besideJax(bench: Bench, large: number, small: number) {
  const { context } = bench;
  const row = async (
    name: string,
    atLeast: number,
    matrices: dense.DenseMatrix[],
    ours: (context: Context, a: dense.DenseMatrix, b: never) => unknown,
    theirs: (a: np.Array, b: np.Array) => np.Array[],
  ) => {
    const inputs = matrices.map((a) => ({ ...a, values: Float32Array.from(a.values) }));
    const plain = theirs as (...arrays: np.Array[]) => np.Array[];
    // jax-js cannot compile its solve as a whole.
    const compiled = name === 'solve' ? undefined : jit(plain);
    const upload = () => inputs.map(({ rows, columns, values }) => np.array(values).reshape([rows, columns]));
    await compare(
      bench,
      `${name} at ${inputs[0].rows} beside jax-js`,
      atLeast,
      () => ours(context, inputs[0], inputs[1] as never),
      () => Promise.all((compiled ?? plain)(...upload()).map((result) => result.data())),
    );
    compiled?.dispose();
  };
  const [a, b] = [random(large, large, 1), random(large, large, 2)];
  await row('multiply', 1, [a, b], dense.multiply, (a, b) => [np.matmul(a, b)]);
  await row('solve', 1.5, [a, random(large, 1)], dense.solve, (a, b) => [np.linalg.solve(a, b)]);
  await row('cholesky', 5, [definite(large, 1)], dense.cholesky, (a) => [np.linalg.cholesky(a)]);
  await row('eigh', 3, [definite(small, 1)], dense.eigh, (a) => np.linalg.eigh(a));
  await row('svd', 3, [random(small, small)], dense.svd, (a) => np.linalg.svd(a, { fullMatrices: false }));
}

async function besideMlMatrix(bench: Bench, size: number) {
  const context = await createContext({ backend: 'cpu' });
  const options = { precision: 'f64' } as const;
  const matrices = [random(size, size), definite(size, 2), random(size, 1, 3), random(size, size - 8, 4)];
  const [a, s, b, tall] = matrices;
  const [mlA, mlS, mlB, mlTall] = matrices.map(({ rows, columns, values }) =>
    ml.Matrix.from1DArray(rows, columns, values),
  );
  const cases: Record<string, [() => unknown, () => unknown]> = {
    multiply: [() => dense.multiply(context, a, a, options), () => mlA.mmul(mlA)],
    solve: [() => dense.solve(context, a, b, options), () => ml.solve(mlA, mlB)],
    leastSquares: [() => dense.leastSquares(context, tall, b, options), () => ml.solve(mlTall, mlB)],
    lu: [() => dense.lu(context, a, options), () => factorsOf(new ml.LuDecomposition(mlA))],
    cholesky: [() => dense.cholesky(context, s, options), () => new ml.CholeskyDecomposition(mlS)],
    qr: [() => dense.qr(context, a, options), () => new ml.QrDecomposition(mlA).orthogonalMatrix],
    eigh: [() => dense.eigh(context, s, options), () => new ml.EigenvalueDecomposition(mlS, { assumeSymmetric: true })],
    eig: [() => dense.eig(context, a, options), () => new ml.EigenvalueDecomposition(mlA)],
    svd: [() => dense.svd(context, a, options), () => new ml.SingularValueDecomposition(mlA)],
  };
  for (const [name, [ours, theirs]] of Object.entries(cases)) {
    await compare(bench, `CPU f64 ${name} at ${size} beside ml-matrix`, 2, ours, theirs);
  }
  context.destroy();
}

const factorsOf = (lu: ml.LuDecomposition) => [lu.lowerTriangularMatrix, lu.upperTriangularMatrix];

const suite: Suite = async (bench) => {
  const [large, small, batch] = bench.smoke ? [12, 6, 8] : [512, 128, 4096];
  await startJax();
  await besideJax(bench, large, small);
  const [a, b] = [16, 1].map((columns) => ({ ...random(16 * batch, columns), rows: 16, batch }));
  const timing = await bench.time(() => dense.solve(bench.context, a, b), 3);
  bench.report({
    name: `${batch} systems of 16 × 16`,
    ...timing,
    value: timing.dispatches,
    unit: 'dispatches',
    atMost: 4,
  });
  await besideMlMatrix(bench, large);
};

export default suite;
