import { createHeatStepper, createWaveStepper } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';

const context = await cpuContext();
const SQUARE = { grid: { size: [9, 9] } };
const initial = randomValues(81);
const heat = (problem, options) => createHeatStepper(context, problem, options);

async function expectRefusal(action, message, code = 'invalid-input') {
  expect(await failureOf(action)).toMatchObject({
    name: 'GridsolveError',
    code,
    message: expect.stringMatching(message),
  });
}

test.each([
  [{}, {}, /dt must be a finite number above 0/],
  [{}, { dt: 0 }, /dt must be/],
  [{}, { dt: -1 }, /dt must be/],
  [{}, { dt: 1e-40 }, /dt is too short/],
  [{}, { dt: 1, scheme: 'leapfrog' }, /scheme is 'leapfrog'/],
  [{}, { dt: 1, density: 1 }, /no option 'density'/],
  [{}, { dt: 1, capacity: 0 }, /capacity is 0\. It must be above 0/],
  [{}, { dt: 1, capacity: (x) => 0.5 - x }, /capacity is 0 at point \(4, 0\)/],
  [{}, { dt: 1, initial: [1, 2] }, /initial has length 2/],
  [{}, { dt: 1, initial: 1e60 }, /initial is too large for f32/],
  [{ boundary: { type: 'neumann', value: (x, y, z, t) => 1 / t } }, { dt: 1 }, /boundary.value is Infinity/],
  [{ grid: { size: [9] } }, { dt: 1, scheme: 'adi' }, /has a 1D grid/],
  [{ solid: (x) => x > 0.5 }, { dt: 1, scheme: 'adi' }, /has solid points/],
  [{ coefficient: (x) => 1 + x }, { dt: 1, scheme: 'adi' }, /has a varying coefficient/],
  [{ boundary: { type: 'robin', alpha: (x) => x } }, { dt: 1, scheme: 'adi' }, /has a varying alpha/],
  [{}, { dt: 1, scheme: 'adi', capacity: (x) => 1 + x }, /has a varying capacity/],
])('heat refuses %j with %j', async (problem, options, message) => {
  const before = context.stats().liveBuffers;
  await expectRefusal(heat({ ...SQUARE, ...problem }, options), message);
  expect(context.stats().liveBuffers).toBe(before);
});

test.each([
  [{ density: -1 }, /density is -1/],
  [{ damping: -1 }, /damping is -1\. It must be at least 0/],
  [{ velocity: NaN }, /velocity must be a finite number/],
  [{ scheme: 'adi' }, /no option 'scheme'/],
])('a wave refuses %j', (options, message) =>
  expectRefusal(createWaveStepper(context, SQUARE, { dt: 1, ...options }), message),
);

describe('the explicit limit', () => {
  const limitOf = async (problem, options) => {
    const { message } = await failureOf(heat(problem, { ...options, dt: 1, scheme: 'explicit' }));
    return Number(/largest dt that works is ([\d.e-]+\d)/.exec(message)[1]);
  };

  test.each([1, 2, 3])('is the textbook’s in %iD', async (dimensions) => {
    for (const more of [
      {},
      { boundary: { type: 'neumann' } },
      { boundary: { type: 'neumann' }, coefficient: () => 1 },
    ]) {
      const problem = { grid: { size: Array(dimensions).fill(11) }, ...more };
      const dt = 0.1 ** 2 / 2 / dimensions;
      expect((await limitOf(problem)) / dt).toBeCloseTo(1, 8);
      await owned(heat(problem, { dt, scheme: 'explicit' }));
    }
  });

  test('is sharp with Robin sides, masks and materials that vary', async () => {
    const boundary = { type: 'robin', alpha: 9 };
    const problem = {
      ...SQUARE,
      boundary,
      coefficient: initial.map((value) => 2 + value),
      solid: (x, y) => x + y < 0.3,
    };
    const options = { capacity: (x, y) => 1 + 3 * x * y, initial, precision: 'f64' };
    const dt = await limitOf(problem, options);
    const stepper = await owned(heat(problem, { ...options, dt, scheme: 'explicit' }));
    // At the limit, the fastest mode changes sign and keeps its size.
    const [before, after] = [await stepper.advance(300), await stepper.advance(2)];
    const growth = Math.hypot(...after.solution) / Math.hypot(...before.solution);
    expect(growth).toBeLessThanOrEqual(1 + 1e-8);
    expect(growth).toBeGreaterThan(0.99);
    await expectRefusal(heat(problem, { ...options, dt: 1.001 * dt, scheme: 'explicit' }), /stability limit/);
    await expectRefusal(stepper.update({ coefficient: 5 }), /stability limit/);
  });
});

test.each(['tr-bdf2', 'explicit'])('an abort, or a source that throws, leaves %s at a whole step', async (scheme) => {
  const [stepper, twin] = await Promise.all([0, 1].map(() => owned(heat(SQUARE, { dt: 1e-3, scheme, initial }))));
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => seen.push(progress) === 2 && controller.abort('enough');
  expect(await failureOf(stepper.advance(1000, { signal: controller.signal, onProgress }))).toBe('enough');
  expect(seen).toEqual([1, 2].map((step) => ({ step, time: step * 1e-3 })));
  expect(stepper.steps).toBeLessThan(5);
  expect(await stepper.advance(0)).toMatchObject({
    solution: (await twin.advance(stepper.steps)).solution,
    time: twin.time,
  });

  const source = (x, y, z, t) => (t < 6.9e-3 ? 0 : NaN);
  await expectRefusal(stepper.advance(20, { source }), /source is NaN/);
  expect(stepper.steps).toBe(scheme === 'explicit' ? 7 : 6);
  expect((await stepper.advance(0)).solution).toEqual((await twin.advance(stepper.steps - twin.steps)).solution);
});

test('calls take effect in order, on the data as it was given', async () => {
  const [stepper, twin] = await Promise.all([0, 1].map(() => owned(heat(SQUARE, { dt: 1e-2 }))));
  const source = initial.slice();
  const calls = [stepper.advance(1), stepper.update({ reaction: 3 }), stepper.advance(2, { source })];
  source.fill(9);
  await twin.update({ reaction: 3 });
  expect(await calls[2]).toMatchObject({ solution: (await twin.advance(2, { source: initial })).solution, time: 0.03 });
  await expectRefusal(stepper.advance(1.5), /steps must be a whole number/);
  await expectRefusal(stepper.advance(1, { rhs: 1 }), /no option 'rhs'/);
  await expectRefusal(() => stepper.encode({}, {}), /needs WebGPU/, 'unsupported');
  const pending = stepper.advance(1e6);
  stepper.destroy();
  await expectRefusal(pending, /stepper was destroyed/, 'destroyed');
  await expectRefusal(stepper.advance(1), /stepper was destroyed/, 'destroyed');
});

test('every way of taking a fourth argument gets the time', async () => {
  const advanced = async (source) => (await (await owned(heat(SQUARE, { dt: 0.1 }))).advance(2, { source })).solution;
  const plain = (x, y, z, t) => t;
  const expected = await advanced(plain);
  for (const source of [(...all) => all[3], (x, y, z, t = 0) => t, (x, ...rest) => rest[2], plain.bind(null)]) {
    expect(await advanced(source)).toEqual(expected);
  }
  let calls = 0;
  await advanced((x) => x + calls++);
  expect(calls).toBe(81);
});

test('update keeps the state of a wave, and new values alone allocate nothing', async () => {
  const options = { dt: 0.05, precision: 'f64' };
  const problem = { ...SQUARE, fixed: { where: (x, y) => x + y < 0.6, value: 1 } };
  const stepper = await owned(createWaveStepper(context, problem, { ...options, initial }));
  for (const changes of [{ boundary: { type: 'dirichlet', value: 2 } }, { fixed: undefined, coefficient: 3 }]) {
    const { solution, velocity } = await stepper.advance(2);
    const before = context.stats().liveBytes;
    const updating = stepper.update(changes);
    if (changes.boundary) expect(context.stats().liveBytes).toBe(before);
    await updating;
    const fresh = await owned(
      createWaveStepper(context, Object.assign(problem, changes), { ...options, initial: solution, velocity }),
    );
    expect(relativeError((await stepper.advance(2)).solution, (await fresh.advance(2)).solution)).toBeLessThan(1e-12);
  }
  await expectRefusal(stepper.update({ reaction: -1 }), /reaction is -1/);
  expect((await stepper.advance(1)).time).toBeCloseTo(0.45, 12);
});

test('steps that need more iterations than the last ones are taken again', async () => {
  const problem = { grid: { size: [33, 33] } };
  const source = randomValues(33 * 33);
  const [rested, fresh] = await Promise.all([0, 1].map(() => owned(heat(problem, { dt: 0.01, precision: 'f64' }))));
  expect((await rested.advance(1)).iterations).toBe(0);
  const result = await rested.advance(2, { source });
  expect(result).toMatchObject({ status: 'converged', solution: (await fresh.advance(2, { source })).solution });
});

test.each([
  ['overflows', { scheme: 'explicit' }, { source: 2e40 }, 'diverged'],
  ['overflows in a solve', { initial: 3e38 }, { source: 2e40 }, 'diverged'],
  ['underflows', { initial: 1e-42 }, {}, 'precision-limit'],
  ['vanishes', {}, { source: 1e-60 }, 'precision-limit'],
])('a state that %s shows in the status', async (_, options, advancing, status) => {
  const stepper = await owned(heat({ ...SQUARE, boundary: { type: 'neumann' } }, { dt: 3e-3, ...options }));
  expect(await stepper.advance(10, advancing)).toMatchObject({ converged: false, status });
});
