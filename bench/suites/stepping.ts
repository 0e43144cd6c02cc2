import { createHeatStepper, createWaveStepper, type HeatOptions, type Stepper } from 'gridsolve';
import type { Bench, Row, Suite } from '../harness.js';
import { relativeError } from '../../test/support/numbers.js';

const mode = (x: number, y: number) => Math.sin(2 * Math.PI * x) * Math.sin(3 * Math.PI * y);

/** `after` gives the mode's amplitude after so many steps, for the error of the timed answer. */
async function timeSteps(
  bench: Bench,
  n: number,
  stepper: Stepper,
  after: (steps: number) => number,
  rows: (Pick<Row, 'name' | 'atMost'> & { steps: number })[],
): Promise<void> {
  const output = bench.buffer(n * n);
  for (const { steps, ...row } of rows) {
    const timing = await bench.inTriads(n * n, () =>
      bench.timeEncoded((encoder) => stepper.encode(encoder, { steps, output })),
    );
    const amplitude = after(stepper.steps);
    const exact = Float64Array.from(
      { length: n * n },
      (_, at) => amplitude * mode((at % n) / (n - 1), Math.floor(at / n) / (n - 1)),
    );
    const error = relativeError(await bench.read(output), exact);
    bench.report({ ...row, ...timing, value: timing.value / steps, error });
  }
  stepper.destroy();
}

const suite: Suite = async (bench) => {
  const n = bench.smoke ? 65 : 1025;
  const h = 1 / (n - 1);
  const problem = { grid: { size: [n, n] } };
  const [alongX, alongY] = [2, 3].map((waves) => ((2 / h) * Math.sin((waves * Math.PI * h) / 2)) ** 2);
  const rate = alongX + alongY;
  const heat = (scheme: HeatOptions['scheme'], dt: number) =>
    createHeatStepper(bench.context, problem, { dt, scheme, initial: mode });
  const [long, short] = [10 * h * h, (h * h) / 4];
  const trapezoid = (rate: number) => (1 - (rate * long) / 2) / (1 + (rate * long) / 2);

  await timeSteps(bench, n, await heat('crank-nicolson', long), (steps) => trapezoid(rate) ** steps, [
    { name: `f32 Crank-Nicolson step, dt = 10 h², ${n}², a whole encode`, steps: 1, atMost: 30 },
  ]);
  await timeSteps(bench, n, await heat('explicit', short), (steps) => (1 - rate * short) ** steps, [
    { name: 'explicit step, a whole encode', steps: 1, atMost: 2 },
    { name: 'explicit step, one of 10 in an encode', steps: 10, atMost: 2 },
  ]);
  await timeSteps(bench, n, await heat('adi', long), (steps) => (trapezoid(alongX) * trapezoid(alongY)) ** steps, [
    { name: 'ADI step, dt = 10 h², a whole encode', steps: 1 },
  ]);
  const wave = await createWaveStepper(bench.context, problem, { dt: h, initial: mode });
  await timeSteps(bench, n, wave, (steps) => Math.cos(2 * steps * Math.atan((Math.sqrt(rate) * h) / 2)), [
    { name: 'wave step, dt = h, a whole encode', steps: 1 },
  ]);
};

export default suite;
