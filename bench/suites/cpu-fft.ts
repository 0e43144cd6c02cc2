import FftJs from 'fft.js';
import { createContext, createFft, createPoissonSolver, type Context } from 'gridsolve';
import { randomValues, relativeError } from '../../test/support/numbers.js';
import type { Bench, Suite } from '../harness.js';
import { modalProblem } from '../problems.js';

/** The two take turns, since a machine's speed drifts, and the middle ratio counts. */
async function ratioOf(bench: Bench, ours: () => unknown, theirs: () => unknown, repeats: number) {
  const rounds = [];
  for (let round = 0; round < (bench.smoke ? 1 : 5); round++) {
    const { ms } = await bench.time(ours, repeats);
    rounds.push({ ms, value: ms / (await bench.time(theirs, repeats)).ms });
  }
  return rounds.sort((a, b) => a.value - b.value)[rounds.length >> 1];
}

/** Ours checks its input and allocates its result; fft.js does neither. */
async function besideFftJs(bench: Bench, cpu: Context, precision: 'f32' | 'f64', batch: number) {
  const length = 1024;
  const calls = bench.smoke ? 1 : 512 / batch;
  const input = (precision === 'f64' ? Float64Array : Float32Array).from(randomValues(2 * length * batch));
  const output = new Float64Array(input.length);
  const [inputs, outputs] = [new Float64Array(input), output].map((values) =>
    Array.from({ length: batch }, (_, item) => values.subarray(2 * length * item, 2 * length * (item + 1))),
  );
  const baseline = new FftJs(length);
  const fft = await createFft(cpu, { size: [length], batch, precision });
  const ours = async () => {
    for (let call = 0; call < calls; call++) await fft.forward(input);
  };
  const theirs = () => {
    for (let call = 0; call < calls; call++) inputs.forEach((line, item) => baseline.transform(outputs[item], line));
  };
  bench.report({
    name: `CPU ${precision} complex ${batch} × ${length}`,
    ...(await ratioOf(bench, ours, theirs, 5)),
    unit: '× fft.js',
    atMost: precision === 'f64' ? 1.2 : undefined,
    error: relativeError(await fft.forward(input), output),
  });
  fft.destroy();
}

async function besideMultigrid(bench: Bench, cpu: Context, n: number) {
  const { rhs, exact } = modalProblem([n, n]);
  const create = (method: 'fft' | 'multigrid') =>
    createPoissonSolver(cpu, { grid: { size: [n, n] } }, { method, precision: 'f64' });
  const [fft, multigrid] = [await create('fft'), await create('multigrid')];
  const { solution, iterations } = await fft.solve(rhs);
  const [ours, theirs] = [fft, multigrid].map((solver) => () => solver.solve(rhs));
  bench.report({
    name: `CPU f64 'fft' solver, ${n}²`,
    ...(await ratioOf(bench, ours, theirs, 1)),
    unit: '× multigrid',
    atMost: 0.5,
    iterations,
    error: relativeError(solution, exact),
  });
}

const suite: Suite = async (bench) => {
  const cpu = await createContext({ backend: 'cpu' });
  const batch = bench.smoke ? 4 : 512;
  await besideFftJs(bench, cpu, 'f64', batch);
  await besideFftJs(bench, cpu, 'f64', 1);
  await besideFftJs(bench, cpu, 'f32', batch);
  await besideMultigrid(bench, cpu, bench.smoke ? 33 : 1025);
  cpu.destroy();
};

export default suite;
