import { createHeatStepper } from 'gridsolve';
import { expect, test } from 'vitest';
import { openContext } from '../../src/backend/context.js';
import { TUNINGS } from '../../src/backend/tuning.js';
import { owned } from '../support/contexts.js';
import { recordingDevice } from '../support/recording-device.js';

const N = 1025;
const TRIAD_BYTES = 12 * N * N;

/** What a default encode records at 1025², for each step. Iterations that the device would skip count in full. */
async function costOf(tuning, scheme, dtOverHSquared, steps) {
  const { device, dispatchesOf } = recordingDevice();
  device.createCommandEncoder = () => ({
    beginComputePass: () => ({ setPipeline() {}, setBindGroup() {}, dispatchWorkgroups() {}, end() {} }),
    finish() {},
  });
  device.queue.submit = () => {};
  const context = await owned(openContext({ device }, { tuning: TUNINGS[tuning] }));
  const dt = dtOverHSquared / (N - 1) ** 2;
  const stepper = await createHeatStepper(context, { grid: { size: [N, N] } }, { dt, scheme });
  const output = device.createBuffer({ size: 4 * N * N, usage: 128 });
  const before = context.stats().bytesMoved;
  const { length } = dispatchesOf((encoder) => stepper.encode(encoder, { steps, output }));
  return { dispatches: length / steps, triads: (context.stats().bytesMoved - before) / TRIAD_BYTES / steps };
}

test.each([
  ['hardware', 100],
  ['software', 140],
])('under the %s tuning, steps keep to their bytes and dispatches', async (tuning, dispatches) => {
  const implicit = await costOf(tuning, 'crank-nicolson', 10, 1);
  const explicit = await costOf(tuning, 'explicit', 0.25, 1);
  expect(implicit.triads).toBeLessThanOrEqual(30);
  expect(implicit.dispatches).toBeLessThanOrEqual(dispatches);
  expect(explicit.triads).toBeLessThanOrEqual(1.7);
  expect(explicit.dispatches).toBe(2);
});
