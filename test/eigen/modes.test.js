import { describe, expect, test } from 'vitest';
import { findModes } from '../../src/index.js';
import { cpuContext } from '../support/contexts.js';
import { failureOf } from '../support/numbers.js';
import { discs } from '../support/rough-media.js';
import { boxSpectrum, fivePointSpectrum, nearest, randomModeProblem, valueError } from './truth.js';

const context = await cpuContext();
const box = (...size) => ({ grid: { size } });
/** As a function, a field hides that a formula knows the modes. */
const one = () => 1;

async function modesOf(problem, options) {
  const modes = await findModes(context, problem, { precision: 'f64', ...options });
  expect(modes.status).toBe('converged');
  expect(context.stats().liveBuffers).toBe(0);
  return modes;
}

describe('membranes', () => {
  test('the square, in f32', async () => {
    const { values, vectors, iterations } = await modesOf(box(129, 129), { count: 4, precision: undefined });
    expect(valueError(values, [19.739209, 49.348022, 49.348022, 78.956835])).toBeLessThan(3e-4);
    expect(valueError(values, boxSpectrum([129, 129], 3).slice(0, 4))).toBeLessThan(1e-12);
    expect(vectors[0]).toBeInstanceOf(Float32Array);
    expect(vectors[0][64 + 129 * 64]).toBeCloseTo(2, 6);
    expect(iterations).toBe(0);
  });

  test('the L of three unit squares', async () => {
    const drum = { grid: { size: [65, 65], spacing: 1 / 32 }, fixed: { where: (x, y) => x >= 1 && y >= 1, value: 5 } };
    const { values, iterations } = await modesOf(drum, { count: 3, precision: 'f32' });
    expect(valueError(values, [9.656202, 15.184766, 19.72336])).toBeLessThan(1e-7);
    expect(iterations).toBeLessThan(12);
  });

  test('a cube, where the count cuts a sixfold eigenvalue', async () => {
    const { values } = await modesOf(box(9, 9, 9), { count: 13, density: one });
    expect(valueError(values, boxSpectrum([9, 9, 9]).slice(0, 13))).toBeLessThan(1e-13);
  });
});

test('random problems have the modes that a dense solver finds', async () => {
  for (const { problem, options, errorsOf } of Array.from({ length: 50 }, (_, seed) => randomModeProblem(seed)).filter(
    Boolean,
  )) {
    const errors = errorsOf(await modesOf(problem, options));
    expect(errors.values).toBeLessThan(1e-11);
    expect(errors.vectors).toBeLessThan(1e-8);
  }
});

describe('hard spectra', () => {
  const square = boxSpectrum([21, 21]);

  test('a cluster far from 0 takes a shift', async () => {
    const raised = await modesOf({ ...box(21, 21), reaction: () => 1e7 }, { count: 4 });
    expect(
      valueError(
        raised.values.map((value) => value - 1e7),
        square.slice(0, 4),
      ),
    ).toBeLessThan(1e-8);
    const strip = await modesOf({ grid: { size: [201, 4], spacing: 1 }, coefficient: one }, { count: 3 });
    expect(valueError(strip.values, fivePointSpectrum(199, 2).slice(0, 3))).toBeLessThan(1e-13);
    expect(Math.max(raised.iterations, strip.iterations)).toBeLessThan(45);
  });

  test('each sealed region has a zero, and a tiny leak keeps its digits', async () => {
    const sealed = { grid: { size: [21, 4], centering: 'cell', spacing: 1 }, boundary: { type: 'neumann' } };
    const split = await modesOf({ ...sealed, solid: (x) => x === 8.5 }, { count: 3 });
    expect(valueError(split.values, [0, 0, 4 * Math.sin(Math.PI / 24) ** 2])).toBeLessThan(1e-13);
    const leaking = await modesOf({ ...sealed, reaction: () => 1e-13 }, { count: 2 });
    expect(valueError(leaking.values, [1e-13, 1e-13 + 4 * Math.sin(Math.PI / 42) ** 2])).toBeLessThan(1e-10);
  });

  test('values tend to a limit as the contrast grows', async () => {
    const [high, higher] = [1e9, 1e13].map((contrast) => ({ ...box(24, 24), ...discs([24, 24], contrast, 4) }));
    const { values } = await modesOf(high, { count: 3 });
    expect(valueError((await modesOf(higher, { count: 3 })).values, [...values])).toBeLessThan(1e-7);
  });

  test('units do not matter', async () => {
    const problem = { grid: { size: [21, 21], spacing: 1e-9 / 20 }, coefficient: () => 1e-38 };
    const { values } = await modesOf(problem, { count: 2, density: 1e-30, precision: 'f32' });
    expect(
      valueError(
        values,
        square.slice(0, 2).map((value) => 1e10 * value),
      ),
    ).toBeLessThan(1e-9);
  });

  test.each([
    ['between eigenvalues', 700],
    ['on a double one', square[40]],
    ['on one of multiplicity 19', 1600],
    ['beyond them all', 1e9],
  ])('near reaches %s', async (_, near) => {
    const { values } = await modesOf(box(21, 21), { count: 4, near });
    expect(valueError(values, nearest(square, near, 4))).toBeLessThan(1e-12);
  });
});

describe('plates', () => {
  test.each([
    ['simply supported', 'simply-supported', [19.739209, 49.348022, 49.348022, 78.956835]],
    ['clamped', 'clamped', [35.98519, 73.39385, 73.39385, 108.2165, 131.58077, 132.20479]],
    [
      'a cantilever',
      { xMin: 'clamped', xMax: 'free', yMin: 'free', yMax: 'free' },
      [3.471, 8.506, 21.284, 27.199, 30.954],
    ],
    ['free', 'free', [0, 0, 0, 13.4682, 19.59614, 24.2702, 34.80089, 34.80089]],
  ])('%s: the frequencies extrapolate to the classical ones', async (_, edges, exact) => {
    const options = { count: exact.length, density: 2, precision: 'f32' };
    const coarse = await modesOf({ ...box(17, 17), edges, rigidity: 2 }, options);
    const fine = await modesOf({ ...box(33, 33), edges, rigidity: 2 }, options);
    const extrapolated = fine.values.map((value, j) => (4 * Math.sqrt(value) - Math.sqrt(coarse.values[j])) / 3);
    expect(valueError(extrapolated, exact)).toBeLessThan(1.5e-3);
  });
});

describe('supervision', () => {
  const problem = { ...box(17, 17), coefficient: one };

  test('too few iterations, or a tolerance out of reach, is a status', async () => {
    const seen = [];
    const short = await findModes(context, problem, {
      count: 2,
      maxIterations: 2,
      onProgress: (step) => seen.push(step),
    });
    expect(short).toMatchObject({ converged: false, status: 'max-iterations', iterations: 2 });
    expect(seen.map(({ iteration }) => iteration)).toEqual([0, 1, 2]);
    expect((await findModes(context, problem, { count: 2, tolerance: 1e-25 })).status).toBe('precision-limit');
  });

  test.each([undefined, 500])('an abort frees every buffer, with near = %s', async (near) => {
    const controller = new AbortController();
    const options = { count: 2, near, signal: controller.signal, onProgress: () => controller.abort('enough') };
    expect(await failureOf(findModes(context, problem, options))).toBe('enough');
    expect(context.stats().liveBuffers).toBe(0);
  });

  test.each([
    [undefined, /options must be an object/],
    [{}, /count must be a whole number/],
    [{ count: 226 }, /count is 226, but there are only 225 unknowns/],
    [{ count: 1, near: NaN }, /near must be a finite number/],
    [{ count: 1, density: 0 }, /density must be above 0/],
    [{ count: 1, density: (x) => x - 0.5 }, /density is -0.4375 at point \(1, 1\)/],
    [{ count: 1, density: [1, 2] }, /density has length 2/],
    [{ count: 1, which: 'largest' }, /no option 'which'/],
  ])('%o is refused', async (options, message) => {
    const error = await failureOf(findModes(context, problem, options));
    expect(error).toMatchObject({ code: 'invalid-input', message: expect.stringMatching(message) });
  });
});
