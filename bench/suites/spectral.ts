import { jit, numpy as np } from '@jax-js/jax';
import { createContext, createPoissonSolver } from 'gridsolve';
import { randomValues, relativeError } from '../../test/support/numbers.js';
import type { Bench, Suite } from '../harness.js';
import { startJax, timeJax } from '../jax.js';

/** A load with a smooth part and a rough one, and its discrete solution by another method in f64. */
async function example(size: number[]) {
  const rhs = Float32Array.from(randomValues(size.reduce((a, b) => a * b)), (noise: number) => 1 + noise);
  const cpu = await createContext({ backend: 'cpu' });
  const solver = await createPoissonSolver(cpu, { grid: { size } }, { method: 'multigrid', precision: 'f64' });
  const { solution } = await solver.solve(rhs);
  cpu.destroy();
  return { size, rhs, exact: solution };
}

type Example = Awaited<ReturnType<typeof example>>;

async function onePass(bench: Bench, { size, rhs: values, exact }: Example) {
  const [rhs, solution] = [bench.buffer(values), bench.buffer(values.length)];
  const before = bench.context.stats().liveBytes;
  const solver = await createPoissonSolver(bench.context, { grid: { size } }, { method: 'fft' });
  const bytes = (bench.context.stats().liveBytes - before) / values.length;
  const timing = await bench.timeEncoded((encoder) => solver.encode(encoder, { rhs, solution, iterations: 1 }));
  const error = relativeError(await bench.read(solution), exact);
  solver.destroy();
  return { bytes, row: { value: timing.ms / (await bench.triad(values.length)), unit: 'triads', error, ...timing } };
}

/** The sine transform of each row, from the FFT of its odd extension, up to a factor of −2. */
function sineRows(x: np.Array): np.Array {
  const [rows, length] = x.shape;
  const zeros = () => np.zeros([rows, 1]);
  const { real, imag } = np.fft.rfft(np.concatenate([zeros(), x.ref, zeros(), np.flip(x, 1).neg()], 1));
  real.dispose();
  return imag.slice([], [1, length + 1]);
}

async function solveWithJax(bench: Bench, { size: [n], rhs, exact }: Example) {
  const interior = (_: number, at: number) => at > n && at < n * (n - 1) && at % n > 0 && at % n < n - 1;
  const eigenvalue = (mode: number) => (2 * (n - 1) * Math.sin((Math.PI * (mode + 1)) / (2 * n - 2))) ** 2;
  const load = rhs.filter(interior);
  const divisors = load.map(
    (_, at) => (2 * n - 2) ** 2 * (eigenvalue(at % (n - 2)) + eigenvalue(Math.floor(at / (n - 2)))),
  );
  const [f, eigenvalues] = [load, divisors].map((values) => np.array(values).reshape([n - 2, n - 2]));
  const sines = (x: np.Array) => sineRows(sineRows(x).transpose());
  const solve = jit((f: np.Array, eigenvalues: np.Array) => sines(sines(f).div(eigenvalues)));
  const { ms, results } = await timeJax(bench, () => [solve(f.ref, eigenvalues.ref)]);
  for (const owned of [f, eigenvalues, solve]) owned.dispose();
  return { ms, error: relativeError(results[0], exact.filter(interior)) };
}

async function besideJax(bench: Bench, problem: Example) {
  const { size, rhs: values, exact } = problem;
  const theirs = await solveWithJax(bench, problem);
  const triads = theirs.ms / (await bench.triad(values.length));
  bench.report({ name: 'a spectral solve with jax-js', value: triads, unit: 'triads', ...theirs });
  const [rhs, output] = [bench.buffer(values), bench.buffer(values.length)];
  const solver = await createPoissonSolver(bench.context, { grid: { size } });
  const measure = async (options: { rtol?: number; maxIterations?: number }) => {
    const { iterations } = await solver.solve(rhs, { ...options, output });
    const timing = await bench.time(() => solver.solve(rhs, { ...options, output }));
    const error = relativeError(await bench.read(output), exact);
    return { value: theirs.ms / timing.ms, unit: '× faster', atLeast: 10, error, iterations, ...timing };
  };
  const complete = await measure({});
  bench.report({ name: "'auto' beside jax-js, a default solve", ...complete });
  for (let maxIterations = 1; maxIterations < complete.iterations; maxIterations++) {
    const partial = await measure({ rtol: 0, maxIterations });
    if (partial.error > theirs.error) continue;
    bench.report({ name: "'auto' beside jax-js, stopped at its error", ...partial });
    break;
  }
  solver.destroy();
}

const suite: Suite = async (bench) => {
  await startJax();
  const main = await example(bench.smoke ? [17, 17] : [1025, 1025]);
  const { bytes, row } = await onePass(bench, main);
  const name = `one 'fft' pass at ${main.size.join(' × ')}`;
  bench.report({ name, atMost: 30, ...row });
  bench.report({ name: `${name}: memory`, value: bytes, unit: 'bytes a point', atMost: 28 });
  await besideJax(bench, main);
  for (const size of bench.smoke
    ? []
    : [
        [1000, 1000],
        [1024, 1024],
        [1022, 1022],
        [129, 129, 65],
      ]) {
    bench.report({ name: `one 'fft' pass at ${size.join(' × ')}`, ...(await onePass(bench, await example(size))).row });
  }
};

export default suite;
