import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { beginWait } from '../../examples/common/busy.js';
import { createFrameLoop } from '../../examples/common/frame-loop.js';

/** Each change of the sign, starting from off. */
let changes;
const pass = (milliseconds) => vi.advanceTimersByTimeAsync(milliseconds);

beforeEach(() => {
  changes = [];
  const toggleAttribute = (_, busy) => busy !== (changes.at(-1) ?? false) && changes.push(busy);
  vi.useFakeTimers();
  vi.stubGlobal('document', { querySelector: () => null, body: { toggleAttribute } });
  vi.stubGlobal('requestAnimationFrame', (callback) => setTimeout(callback, 16));
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

function framesTaking(milliseconds) {
  const session = new AbortController();
  const queue = { onSubmittedWorkDone: () => new Promise((resolve) => setTimeout(resolve, milliseconds)) };
  const frames = createFrameLoop({ device: { queue }, signal: session.signal }, { dataset: {} }, { draw() {} });
  return { ...frames, loseDevice: () => session.abort() };
}

test.each([
  ['quick frames show no sign', 100, 'request', []],
  ['slow frames show one steady sign', 400, 'request', [true, false]],
  ['the frames of a slow animation show no sign', 400, 'animate', []],
])('%s', async (_, milliseconds, ask, expected) => {
  const frames = framesTaking(milliseconds);
  for (let i = 0; i < 100; i++) {
    frames[ask]();
    await pass(20);
  }
  await pass(1000);
  expect(changes).toEqual(expected);
});

test('a quick wait does not end the sign of a slow one', async () => {
  const endSlow = beginWait();
  await pass(300);
  beginWait()();
  expect(changes).toEqual([true]);
  endSlow();
  expect(changes).toEqual([true, false]);
});

test('a lost device ends the wait for its frames', async () => {
  const frames = framesTaking(60_000);
  frames.request();
  await pass(300);
  frames.request();
  frames.loseDevice();
  frames.request();
  await pass(1000);
  expect(changes).toEqual([true, false]);
});
