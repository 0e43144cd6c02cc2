// What holds for any transform of two or more batches, on any backend.
import { expect } from 'vitest';
import { randomValues, relativeError } from '../support/numbers.js';
import { signalLength, TOLERANCE } from './direct-sums.js';
import { withFft } from './expectations.js';

/** The weights of input t and of output k in Parseval's sum along one axis, and the ratio of the two sums. */
function parsevalWeights(kind, n, axis) {
  const halfAt =
    (...ends) =>
    (i) =>
      ends.includes(i) ? 0.5 : 1;
  const one = halfAt();
  if (kind === 'real' && axis === 0) return [one, (k) => 2 * halfAt(0, n / 2)(k), n];
  return (
    {
      dct1: [halfAt(0, n - 1), halfAt(0, n - 1), 2 * (n - 1)],
      dct2: [one, halfAt(0), 2 * n],
      dct3: [halfAt(0), one, 2 * n],
      dct4: [one, one, 2 * n],
      dst1: [one, one, 2 * (n + 1)],
      dst2: [one, halfAt(n - 1), 2 * n],
      dst3: [halfAt(n - 1), one, 2 * n],
      dst4: [one, one, 2 * n],
    }[kind] ?? [one, one, n]
  );
}

function energy(values, extents, parts, weights) {
  return values.reduce((sum, value, i) => {
    let index = Math.floor(i / parts);
    let term = value * value;
    extents.forEach((n, axis) => {
      term *= weights[axis](index % n);
      index = Math.floor(index / n);
    });
    return sum + term;
  }, 0);
}

const property = (check) => (context, options) =>
  withFft(context, options, (fft) => {
    const random = (seed) => randomValues(signalLength(options), seed);
    return check(fft, random, options, TOLERANCE[options.precision]);
  });

export const PROPERTIES = {
  'inverse undoes forward': property(async (fft, random, _, tolerance) => {
    expect(relativeError(await fft.inverse(await fft.forward(random(1))), random(1))).toBeLessThanOrEqual(tolerance);
  }),

  "Parseval's identity holds": property(async (fft, random, { kind, size }, tolerance) => {
    const axes = size.map((n, axis) => parsevalWeights(kind, n, axis));
    const [inputWeights, outputWeights, ratios] = [0, 1, 2].map((column) => axes.map((row) => row[column]));
    const extents = kind === 'real' ? size.with(0, Math.floor(size[0] / 2) + 1) : size;
    const before = energy(random(2), size, kind === 'complex' ? 2 : 1, inputWeights);
    const after = energy(await fft.forward(random(2)), extents, kind[0] === 'd' ? 1 : 2, outputWeights);
    expect(Math.abs(after / ratios.reduce((a, b) => a * b, before) - 1)).toBeLessThanOrEqual(tolerance);
  }),

  'it is linear': property(async (fft, random, _, tolerance) => {
    const mix = (x, y) => Float64Array.from(x, (value, i) => 0.7 * value - 1.3 * y[i]);
    const [x, y, mixed] = await Promise.all([random(3), random(4), mix(random(3), random(4))].map(fft.forward));
    expect(relativeError(mixed, mix(x, y))).toBeLessThanOrEqual(tolerance);
  }),

  'no batch touches another, even by rounding': property(async (fft, random, { batch }) => {
    const spectrum = await fft.forward(random(5));
    for (const [transform, data] of [
      [fft.forward, random(5)],
      [fft.inverse, spectrum],
    ]) {
      const changed = data.map((value, i) => (Math.floor((i * batch) / data.length) === 1 ? 1e6 * value + 1 : value));
      const [before, after] = await Promise.all([data, changed].map(transform));
      const touched = new Set();
      before.forEach((value, i) => value === after[i] || touched.add(Math.floor((i * batch) / before.length)));
      expect([...touched]).toEqual([1]);
    }
  }),
};
