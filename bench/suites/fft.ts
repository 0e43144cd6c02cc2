import { jit, numpy as np } from '@jax-js/jax';
import { createContext, createFft, type Context } from 'gridsolve';
import { randomValues, relativeError } from '../../test/support/numbers.js';
import type { Bench, Suite } from '../harness.js';
import { startJax, timeJax } from '../jax.js';

type Options = Parameters<typeof createFft>[1];

/** Batch and length. */
const SHAPES = [
  [512, 1024],
  [512, 1000],
  [64, 1021],
  [512, 960],
  [128, 4096],
  [128, 509],
  [64, 1018],
  [64, 1011],
];

/** Seeded data and its transform in f64. */
async function example(cpu: Context, options: Options) {
  const { size, batch = 1, kind } = options;
  const length = size.reduce((a, b) => a * b, batch * (kind === 'complex' ? 2 : 1));
  const data = new Float32Array(randomValues(length));
  const reference = await createFft(cpu, { ...options, precision: 'f64' });
  const expected = await reference.forward(data);
  reference.destroy();
  return { data, expected };
}

/** A transform with its data on the device, ready to be timed. */
async function deviceCase(bench: Bench, cpu: Context, options: Options) {
  const { data, expected } = await example(cpu, options);
  const fft = await createFft(bench.context, options);
  const [input, output] = [bench.buffer(data), bench.buffer(expected.length)];
  return {
    data,
    expected,
    async time() {
      const timing = await bench.timeEncoded((encoder) => fft.encode(encoder, { input, output }));
      return { ...timing, error: relativeError(await bench.read(output), expected) };
    },
    destroy: () => [fft, input, output].forEach((owned) => owned.destroy()),
  };
}

type DeviceCase = Awaited<ReturnType<typeof deviceCase>>;

async function besideJax(bench: Bench, { data, expected, time }: DeviceCase, batch: number, length: number) {
  const name = `${batch} × ${length}`;
  const ours = await time();
  const [real, imag] = [0, 1].map((part) => np.array(data.filter((_, i) => i % 2 === part)).reshape([batch, length]));
  const transform = jit((real: np.Array, imag: np.Array) => Object.values(np.fft.fft({ real, imag })) as np.Array[]);
  const { ms, results } = await timeJax(bench, () => transform(real.ref, imag.ref));
  for (const owned of [real, imag, transform]) owned.dispose();
  const error = relativeError(
    expected.map((_, i) => results[i % 2][i >> 1]),
    expected,
  );
  bench.report({
    name: `jax-js, complex ${name}`,
    value: ms / (await bench.triad(data.length)),
    unit: 'triads',
    ms,
    error,
  });
  bench.report({ name: `complex ${name} beside jax-js`, value: ms / ours.ms, unit: '× faster', atLeast: 5, ...ours });
}

/** The two take turns, since a machine's speed drifts, and the middle ratio counts. */
async function realBesideComplex(bench: Bench, real: DeviceCase, complex: DeviceCase, name: string) {
  const rounds = [];
  for (let round = 0; round < (bench.smoke ? 1 : 5); round++) {
    const whole = await complex.time();
    const half = await real.time();
    rounds.push({ ...half, value: half.ms / whole.ms });
  }
  const middle = rounds.sort((a, b) => a.value - b.value)[rounds.length >> 1];
  bench.report({ name, unit: '× complex', atMost: 0.65, ...middle });
}

const suite: Suite = async (bench) => {
  const cpu = await createContext({ backend: 'cpu' });
  await startJax();
  for (const [batch, length] of bench.smoke ? [[4, 40]] : SHAPES) {
    const complex = await deviceCase(bench, cpu, { size: [length], batch, kind: 'complex' });
    const real = await deviceCase(bench, cpu, { size: [length], batch, kind: 'real' });
    await besideJax(bench, complex, batch, length);
    await realBesideComplex(bench, real, complex, `real ${batch} × ${length}`);
    [complex, real].forEach(({ destroy }) => destroy());
  }
  const others: Options[] = [
    { size: [2 ** 22], kind: 'complex' },
    { size: [8], batch: 200_000, kind: 'complex' },
    { size: [1024, 1024], kind: 'complex' },
    { size: [1024, 1024], kind: 'dct2' },
    { size: [128, 128, 64], kind: 'real' },
  ];
  for (const other of others) {
    const options = bench.smoke ? { ...other, size: other.size.map(() => 4), batch: 2 } : other;
    const { data, time, destroy } = await deviceCase(bench, cpu, options);
    const ours = await time();
    destroy();
    const name = `${options.kind} ${options.size.join(' × ')}${options.batch ? `, batch ${options.batch}` : ''}`;
    bench.report({ name, value: ours.ms / (await bench.triad(data.length)), unit: 'triads', ...ours });
  }
  cpu.destroy();
};

export default suite;
