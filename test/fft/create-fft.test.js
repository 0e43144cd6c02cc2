import { describe, expect, test } from 'vitest';
import { createFft, GridsolveError } from 'gridsolve';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { directTransform, TOLERANCE } from './direct-sums.js';

const context = await cpuContext();

async function expectRefusal(action, code, message) {
  const error = await failureOf(action);
  expect(error).toBeInstanceOf(GridsolveError);
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
}

test('signs and scaling are the usual ones', async () => {
  const real = await owned(createFft(context, { size: [4], kind: 'real' }));
  expect([...(await real.forward([1, 2, 3, 4]))].map((value) => value + 0)).toEqual([10, 0, -2, 2, -2, 0]);
  const cosine = await owned(createFft(context, { size: [4], kind: 'dct1', precision: 'f64' }));
  expect(relativeError(await cosine.forward([4, 3, 5, 10]), [30, -8, 6, -2])).toBeLessThan(1e-15);
});

test.each([8, 9, 41, 82])('a real inverse of length %d ignores the imaginary parts that must be 0', async (n) => {
  const fft = await owned(createFft(context, { size: [n], kind: 'real' }));
  const spectrum = await fft.forward(randomValues(n));
  const noisy = spectrum.map((value, i) => (i === 1 || (n % 2 === 0 && i === n + 1) ? 1e5 : value));
  expect(await fft.inverse(noisy)).toEqual(await fft.inverse(spectrum));
});

test.each([
  ['f32', Float32Array],
  ['df64', Float64Array],
  ['f64', Float64Array],
])('%s gives a new array of its own type, and leaves the input alone', async (precision, Type) => {
  const fft = await owned(createFft(context, { size: [1, 6, 1], precision }));
  const data = Type.from(randomValues(12));
  const result = await fft.forward(data);
  await fft.forward(randomValues(12, 2));
  expect(result).toBeInstanceOf(Type);
  expect(data).toEqual(Type.from(randomValues(12)));
  expect(relativeError(result, directTransform({ size: [6] }, data))).toBeLessThanOrEqual(TOLERANCE[precision]);
});

test.each([
  ['f32', [1e-36, 1, 1e36]],
  ['df64', [1e-300, 1e-30, 1e300]],
])('%s is as accurate for batches of any magnitude', async (precision, scales) => {
  const fft = await owned(createFft(context, { size: [50], batch: 3, kind: 'dct2', precision }));
  const line = randomValues(50);
  const result = await fft.forward(scales.flatMap((scale) => Array.from(line, (value) => scale * value)));
  scales.forEach((scale, item) => {
    const actual = Array.from(result.subarray(50 * item, 50 * item + 50), (value) => value / scale);
    const expected = directTransform({ size: [50], kind: 'dct2' }, line);
    expect(relativeError(actual, expected)).toBeLessThanOrEqual(TOLERANCE[precision]);
  });
});

test('destroying frees everything, and later calls are refused', async () => {
  const { liveBytes } = context.stats();
  const fft = await createFft(context, { size: [100] });
  expect(context.stats().liveBytes).toBeGreaterThan(liveBytes);
  fft[Symbol.dispose]();
  fft.destroy();
  expect(context.stats().liveBytes).toBe(liveBytes);
  await expectRefusal(fft.forward(randomValues(200)), 'destroyed', /transform was destroyed/);
});

describe('bad input', () => {
  test.each([
    [undefined, /createFft must be an object/],
    [{}, /size must be an array of 1 to 3 lengths/],
    [{ size: 8 }, /such as \[1024\], but is 8/],
    [{ size: [] }, /1 to 3 lengths/],
    [{ size: [2, 2, 2, 2] }, /1 to 3 lengths/],
    [{ size: [4, 0] }, /size\[1\] must be a whole number of at least 1, but is 0/],
    [{ size: [2.5] }, /whole number/],
    [{ size: [1], kind: 'dct1' }, /DCT-1 must be a whole number of at least 2/],
    [{ size: [8], kind: 'dct5' }, /kind is 'dct5'. Use one of 'complex', 'real', 'dct1'/],
    [{ size: [8], batch: 0 }, /batch must be/],
    [{ size: [8], precision: 'f16' }, /precision is 'f16'/],
    [{ size: [8], batches: 2 }, /no option 'batches'/],
  ])('options %j', (options, message) => expectRefusal(createFft(context, options), 'invalid-input', message));

  test.each([{ size: [2 ** 20, 2 ** 20] }, { size: [1e15] }, { size: [8], batch: 1e9 }, { size: [2 ** 27 - 1] }])(
    '%j is refused before anything is allocated',
    async (options) => {
      const { liveBytes } = context.stats();
      await expectRefusal(createFft(context, options), 'out-of-memory', /needs a buffer of \d+ bytes.*largest size/);
      expect(context.stats().liveBytes).toBe(liveBytes);
    },
  );

  test('bad data is refused, and the transform still works', async () => {
    const options = { size: [6, 2], batch: 3, kind: 'real' };
    const fft = await owned(createFft(context, options));
    const data = randomValues(36);
    const refuse = (action, message) => expectRefusal(action, 'invalid-input', message);
    await refuse(fft.forward([1]), /36 numbers \(3 batches of 6 × 2 real values\), but is an array of length 1/);
    await refuse(fft.inverse(data), /48 numbers \(3 batches of 4 × 2 complex values as interleaved re, im\)/);
    await refuse(fft.forward(null), /but is null/);
    await refuse(fft.forward(data.with(17, NaN)), /data\[17\] is NaN/);
    await refuse(fft.forward([...data].with(3, '1')), /data\[3\] is '1'/);
    await refuse(fft.forward(data.map(() => 3e38)), /too large for f32/);
    await refuse(fft.forward(data.map(() => 1e-60)), /too small for f32/);
    await expectRefusal(() => fft.encode({}, { input: {}, output: {} }), 'unsupported', /needs WebGPU/);
    expect(relativeError(await fft.forward(data), directTransform(options, data))).toBeLessThanOrEqual(TOLERANCE.f32);
  });
});
