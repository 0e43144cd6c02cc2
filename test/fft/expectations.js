// What every backend's transforms are held to.
import { expect } from 'vitest';
import { createFft } from 'gridsolve';
import { randomValues, relativeError, seededRandom } from '../support/numbers.js';
import { directSum, directTransform, signalLength, TOLERANCE } from './direct-sums.js';

export async function withFft(context, options, use) {
  const fft = await createFft(context, options);
  try {
    return await use(fft);
  } finally {
    fft.destroy();
  }
}

/** Checks forward against the direct sums, and that inverse takes those sums back to the data. */
export function expectDirectSums(context, options) {
  const data = randomValues(signalLength(options), options.size[0]);
  const expected = directTransform(options, data);
  const tolerance = TOLERANCE[options.precision ?? 'f32'];
  return withFft(context, options, async (fft) => {
    const [spectrum, signal] = await Promise.all([fft.forward(data), fft.inverse(expected)]);
    expect(relativeError(spectrum, expected), `forward ${JSON.stringify(options)}`).toBeLessThanOrEqual(tolerance);
    expect(relativeError(signal, data), `inverse ${JSON.stringify(options)}`).toBeLessThanOrEqual(tolerance);
  });
}

/** For one long line: the direct sums of its first, its last and some random outputs, and a round trip of them all. */
export function expectSampledSums(context, options, samples = 6) {
  const { kind, size, precision = 'f32' } = options;
  const data = randomValues(signalLength(options), 3);
  const valueAt = kind === 'complex' ? (t) => [data[2 * t], data[2 * t + 1]] : (t) => [data[t], 0];
  return withFft(context, options, async (fft) => {
    const spectrum = await fft.forward(data);
    const parts = kind === 'complex' || kind === 'real' ? 2 : 1;
    const outputs = spectrum.length / parts;
    const random = seededRandom(size[0]);
    const bound = TOLERANCE[precision] * spectrum.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    for (const k of [0, outputs - 1, ...Array.from({ length: samples }, () => Math.floor(random() * outputs))]) {
      const sum = directSum(kind, size[0], k, valueAt);
      for (let part = 0; part < parts; part++) {
        const error = Math.abs(spectrum[parts * k + part] - sum[part]);
        expect(error, `output ${k} of ${JSON.stringify(options)}`).toBeLessThanOrEqual(bound);
      }
    }
    const error = relativeError(await fft.inverse(spectrum), data);
    expect(error, `round trip ${JSON.stringify(options)}`).toBeLessThanOrEqual(TOLERANCE[precision]);
  });
}

export async function expectEveryLength(context, kind, precision) {
  for (let n = kind === 'dct1' ? 2 : 1; n <= 128; n++) await expectDirectSums(context, { kind, precision, size: [n] });
}

/** Sizes with even and odd counts of lines, axes of one point, and a prime that needs a convolution. */
export const SHAPES = [
  { size: [8, 5], batch: 3 },
  { size: [3, 40] },
  { size: [17, 4, 3], batch: 2 },
  { size: [2, 19, 6] },
];
