import { describe, expect, test } from 'vitest';
import { createContext, createFft } from 'gridsolve';
import { STORAGE, COPY_SRC } from '../../src/backend/gpu/flags.js';
import { prepareSweeps } from '../../src/fft/prepare-sweeps.js';
import { lengthOf, sweepsOf } from '../../src/fft/shape.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';
import { directTransform, signalLength, TOLERANCE } from './direct-sums.js';
import { PROPERTIES } from './properties.js';

const CASES = [
  ['software', { kind: 'complex', size: [5], batch: 3, precision: 'f32' }],
  ['software', { kind: 'real', size: [35], batch: 3, precision: 'f32' }],
  ['software', { kind: 'real', size: [5, 3, 3], batch: 3, precision: 'f32' }],
  ['software', { kind: 'real', size: [17], batch: 29, precision: 'f32' }],
  ['software', { kind: 'real', size: [34], batch: 29, precision: 'f32' }],
  ['software', { kind: 'dct2', size: [17, 5], batch: 3, precision: 'f32' }],
  ['software', { kind: 'real', size: [3], batch: 3, precision: 'df64' }],
  ['hardware', { kind: 'real', size: [21], batch: 3, precision: 'f32' }],
];

describe.each(CASES)('%s %j', (variant, options) => {
  const { precision } = options;
  const data = randomValues(signalLength(options));
  const expected = directTransform(options, data);
  const expectClose = (actual, values) =>
    expect(relativeError(actual, values)).toBeLessThanOrEqual(TOLERANCE[precision]);

  test('encode takes unpadded storage buffers, and creates, submits and reads nothing', async () => {
    const context = await gpuContext(variant);
    const { device } = context;
    const fft = await owned(createFft(context, options));
    const input = bufferOf(device, data, precision, STORAGE);
    const spectrum = bufferOf(device, new Float64Array(expected.length), precision, STORAGE | COPY_SRC);
    const longer = bufferOf(device, new Float64Array(data.length + 3).fill(7), precision);
    const counts = ({ submits, readbacks, liveBuffers, pipelines }) => [submits, readbacks, liveBuffers, pipelines];
    const before = counts(context.stats());
    submit(device, (encoder) => {
      fft.encode(encoder, { input, output: spectrum });
      fft.encode(encoder, { input: spectrum, output: longer, inverse: true });
    });
    expect(counts(context.stats())).toEqual(before);
    expectClose(await readBuffer(device, spectrum, precision), expected);
    const restored = await readBuffer(device, longer, precision);
    expectClose(restored.slice(0, -3), data);
    expect([...restored.slice(-3)]).toEqual([7, 7, 7]);
  });

  test('one buffer may be both input and output', async () => {
    const context = await gpuContext(variant);
    const { device } = context;
    const fft = await owned(createFft(context, options));
    const buffer = bufferOf(
      device,
      Float64Array.from(expected, (_, i) => data[i] ?? NaN),
      precision,
    );
    submit(device, (encoder) => fft.encode(encoder, { input: buffer, output: buffer }));
    expectClose(await readBuffer(device, buffer, precision), expected);
    submit(device, (encoder) => fft.encode(encoder, { input: buffer, output: buffer, inverse: true }));
    expectClose((await readBuffer(device, buffer, precision)).slice(0, data.length), data);
  });

  test.each(Object.keys(PROPERTIES))('%s', async (name) => PROPERTIES[name](await gpuContext(variant), options));

  test('its passes match their CPU twins when scratch holds only a line or two', () =>
    expectTwins(
      precision,
      (scope) => {
        const input = scope.upload(precision, data);
        const output = scope.vector(precision, lengthOf(options, true));
        const [sweep] = prepareSweeps(scope, precision, sweepsOf(options, false).slice(0, 1), 100);
        return { run: () => sweep.run(input, output), outputs: { output } };
      },
      { variant },
    ));
});

test('a real transform moves little more than half the bytes of a complex one', async () => {
  const context = await gpuContext('software');
  const moved = async (kind) => {
    const options = { size: [256], batch: 256, kind };
    const fft = await owned(createFft(context, options));
    const before = context.stats().bytesMoved;
    await fft.forward(randomValues(signalLength(options)));
    return context.stats().bytesMoved - before;
  };
  expect((await moved('real')) / (await moved('complex'))).toBeLessThan(0.6);
});

test('bad buffers are refused, and the encoder stays usable', async () => {
  const context = await gpuContext();
  const { device } = context;
  const fft = await owned(createFft(context, { size: [5] }));
  const data = randomValues(10);
  const [good, short] = [bufferOf(device, data), bufferOf(device, data.subarray(1))];
  const encoder = device.createCommandEncoder();
  for (const [options, message] of [
    [{ input: short, output: good }, /input is too small: it has 36 bytes, and 10 f32 values need 40/],
    [{ input: good, output: short }, /output is too small/],
    [{ input: bufferOf(device, data, 'f32', COPY_SRC), output: good }, /STORAGE/],
    [{ input: data, output: good }, /input must be a GPUBuffer/],
    [{ input: good, output: good, inverse: 1 }, /inverse must be true or false/],
    [{ input: good, output: good, invert: true }, /no option 'invert'/],
  ]) {
    const error = await failureOf(() => fft.encode(encoder, options));
    expect(error.code).toBe('invalid-input');
    expect(error.message).toMatch(message);
  }
  expect((await failureOf(() => fft.encode(null, { input: good, output: good }))).message).toMatch(/encoder must be/);
  expect((await failureOf(fft.forward(good))).message).toMatch(/Use encode/);
  fft.encode(encoder, { input: good, output: good });
  device.queue.submit([encoder.finish()]);
  expect(relativeError(await readBuffer(device, good), directTransform({ size: [5] }, data))).toBeLessThan(2e-6);
});

test('a pending transform rejects when it is destroyed, or the device is lost', async () => {
  const context = await owned(createContext({ backend: 'webgpu' }));
  const [destroyed, lost] = await Promise.all([0, 1].map(() => createFft(context, { size: [2] })));
  const pending = destroyed.forward([1, 2, 3, 4]);
  destroyed.destroy();
  expect((await failureOf(pending)).code).toBe('destroyed');
  const doomed = lost.forward([1, 2, 3, 4]);
  context.device.destroy();
  expect((await failureOf(doomed)).code).toBe('device-lost');
});
