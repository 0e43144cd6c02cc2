import { createPoissonSolver } from 'gridsolve';
import type { Bench, Suite } from '../harness.js';
import { plainCase } from '../plain-case.js';
import { randomValues, relativeError } from '../../test/support/numbers.js';
import { createTextbook } from '../textbook/textbook.js';

async function cycles(bench: Bench, n: number): Promise<void> {
  const f32 = await plainCase(bench, [n, n], { method: 'multigrid' });
  const triad = await bench.triad(n * n);
  bench.report({ name: `triad, ${n}²`, value: triad, unit: 'ms', dispatches: 1, bytesMoved: 12 * n * n });
  const cycle = await bench.inTriads(n * n, () => bench.timeIteration(f32.record));
  bench.report({ name: `f32 V-cycle, ${n}²`, atMost: 8, ...cycle });
  const call = await bench.inTriads(n * n, () => bench.timeEncoded((encoder) => f32.record(encoder, 1)));
  bench.report({
    name: 'a whole encode of one V-cycle',
    atMost: 8,
    ...call,
    error: await f32.error(),
  });

  const textbook = await createTextbook(bench, n, f32.rhs, f32.solution, 1.15);
  let counts = {};
  const { ms } = await bench.timeEncoded((encoder) => {
    encoder.clearBuffer(f32.solution);
    counts = textbook.cycle(encoder);
  });
  bench.report({
    name: 'the same cycle with textbook kernels',
    value: ms / triad,
    unit: 'triads',
    ms,
    ...counts,
    error: await f32.error(),
  });
  bench.report({
    name: 'the whole encode beside the textbook cycle',
    value: ms / call.ms,
    unit: '× faster',
    atLeast: 2,
  });

  const rhs = new Float32Array(f32.problem.rhs);
  const { solution, iterations } = await f32.solver.solve(rhs);
  const solve = await bench.time(() => f32.solver.solve(rhs));
  const error = relativeError(solution, f32.problem.exact);
  bench.report({
    name: 'default f32 solve, array to array',
    value: solve.ms / triad,
    unit: 'triads',
    ...solve,
    iterations,
    error,
  });
  bench.report({ name: 'its memory', value: f32.bytesPerPoint(), unit: 'bytes a point', atMost: 28 });
  f32.destroy();

  const df64 = await plainCase(bench, [n, n], { method: 'multigrid', precision: 'df64' });
  const wide = await bench.inTriads(n * n, () => bench.timeIteration(df64.record));
  bench.report({
    name: 'df64 multigrid iteration',
    ...wide,
    value: wide.value / cycle.value,
    unit: '× the f32 one',
    atMost: 2,
  });
  await df64.solver.solve(1);
  bench.report({ name: 'its memory', value: df64.bytesPerPoint(), unit: 'bytes a point', atMost: 56 });
  df64.destroy();
}

async function defaultSolve(bench: Bench, n: number): Promise<void> {
  const auto = await plainCase(bench, [n, n]);
  const noise = bench.buffer(Float32Array.from(randomValues(n * n)));
  for (const [name, rhs] of [
    ['a random', noise],
    ['a smooth', auto.rhs],
  ] as const) {
    const solve = () => auto.solver.solve(rhs, { output: auto.solution });
    const timing = await bench.inTriads(n * n, () => bench.time(solve));
    const { iterations } = await solve();
    const error = rhs === noise ? undefined : await auto.error();
    bench.report({ name: `default solve of ${name} f, buffer to buffer`, atMost: 32, ...timing, iterations, error });
  }
  auto.destroy();

  const jacobi = await plainCase(bench, [n, n], { method: 'jacobi' });
  const sweeps = await bench.inTriads(n * n, () => bench.timeEncoded((encoder) => jacobi.record(encoder, 20)));
  bench.report({
    name: 'Jacobi iteration, over a whole encode of 20',
    atMost: 1.5,
    ...sweeps,
    value: sweeps.value / 20,
  });
  jacobi.destroy();
}

async function fullPass(bench: Bench, n: number): Promise<void> {
  const full = await plainCase(bench, [n, n], { method: 'multigrid', multigrid: { cycle: 'full' } });
  const encode = (iterations: number) =>
    bench.inTriads(n * n, () => bench.timeEncoded((encoder) => full.record(encoder, iterations)));
  bench.report({ name: 'loading and storing alone', ...(await encode(0)) });
  const pass = await encode(1);
  bench.report({
    name: 'full-multigrid pass, a whole encode',
    atMost: 14,
    ...pass,
    error: await full.error(),
  });
  full.destroy();

  // A wave whose discretisation error stands well above f32 rounding.
  const wave = (x: number, y: number) => Math.sin(2 * Math.PI * x) * Math.sin(3 * Math.PI * y);
  const rhs = (x: number, y: number) => 13 * Math.PI ** 2 * wave(x, y);
  const exact = Float64Array.from({ length: n * n }, (_, at) => wave((at % n) / (n - 1), Math.floor(at / n) / (n - 1)));
  const solver = await createPoissonSolver(bench.context, { grid: { size: [n, n] } }, { multigrid: { cycle: 'full' } });
  const error = relativeError((await solver.solve(rhs, { rtol: 0, maxIterations: 1 })).solution, exact);
  const discretisation = relativeError((await solver.solve(rhs)).solution, exact);
  bench.report({ name: 'its error', value: error / discretisation, unit: '× discretisation error', atMost: 2, error });
  solver.destroy();
}

async function threeDimensions(bench: Bench, n: number): Promise<void> {
  const box = await plainCase(bench, [n, n, n], { method: 'multigrid' });
  const cycle = await bench.inTriads(n ** 3, () => bench.timeIteration(box.record, 4));
  bench.report({ name: `f32 V-cycle, ${n}³`, atMost: 15, ...cycle });
  bench.report({ name: 'its memory', value: box.bytesPerPoint(), unit: 'bytes a point', atMost: 28 });
  const auto = await plainCase(bench, [n, n, n]);
  const [cycles, chosen] = [
    await bench.time(() => box.solver.solve(box.rhs, { output: box.solution }), 2),
    await bench.time(() => auto.solver.solve(auto.rhs, { output: auto.solution }), 2),
  ];
  bench.report({
    name: "'auto' beside multigrid there",
    value: cycles.ms / chosen.ms,
    unit: '× faster',
    atLeast: 1,
    ...chosen,
    error: await auto.error(),
  });
  [box, auto].forEach(({ destroy }) => destroy());
}

async function besideSor(bench: Bench, n: number): Promise<void> {
  const auto = await plainCase(bench, [n, n]);
  const omega = 2 / (1 + Math.sin(Math.PI / (n - 1)));
  const textbook = await createTextbook(bench, n, auto.rhs, auto.solution, omega);
  // f32 SOR comes to rest above the default solve's error, so it is run to its own floor and no further.
  const errors: number[] = [];
  const stride = (n - 1) / 16;
  for (let sweeps = 0; sweeps < 4 * n; sweeps += stride) {
    const encoder = bench.device.createCommandEncoder();
    textbook.sweeps(encoder, stride);
    bench.device.queue.submit([encoder.finish()]);
    errors.push(await auto.error());
  }
  const timing = await bench.time(() => auto.solver.solve(auto.rhs, { output: auto.solution }), 9);
  const error = await auto.error();
  const reached = errors.findIndex((value) => value <= Math.max(error, 1.25 * Math.min(...errors)));
  const iterations = stride * (reached + 1);
  let counts = {};
  const { ms } = await bench.timeEncoded((encoder) => {
    encoder.clearBuffer(auto.solution);
    counts = textbook.sweeps(encoder, iterations);
  }, 3);
  bench.report({
    name: `textbook red-black SOR, ${n}²`,
    value: ms,
    unit: 'ms',
    ms,
    ...counts,
    iterations,
    error: errors[reached],
  });
  bench.report({ name: "'auto' beside it", value: ms / timing.ms, unit: '× faster', atLeast: 30, ...timing, error });
  auto.destroy();
}

const suite: Suite = async (bench) => {
  await cycles(bench, bench.smoke ? 65 : 1025);
  await defaultSolve(bench, bench.smoke ? 65 : 1025);
  await fullPass(bench, bench.smoke ? 65 : 1025);
  await threeDimensions(bench, bench.smoke ? 17 : 129);
  await besideSor(bench, bench.smoke ? 33 : 257);
};

export default suite;
