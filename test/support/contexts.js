// Contexts for tests. Each is shared within a file, so that pipelines compile once. No adapter means failure.
import { expect, onTestFinished } from 'vitest';
import { TUNINGS } from '../../src/backend/tuning.js';
import { openContext } from '../../src/backend/context.js';

const OVERRIDES = {
  default: {},
  /** The kernel shapes of a real GPU, with few enough threads that small grids still give each thread several rows. */
  hardware: { tuning: { ...TUNINGS.hardware, threads: 64 } },
  marching: { tuning: { ...TUNINGS.hardware, threads: 64, shapes: TUNINGS.software.shapes } },
  software: { tuning: TUNINGS.software },
  integer: { df64Variants: ['integer'] },
};

const shared = new Map();

/** Fails the running test if the device reports an error that nothing captured. */
export function forbidUncapturedErrors(device) {
  const errors = [];
  const listener = ({ error }) => errors.push(error.message);
  device.addEventListener('uncapturederror', listener);
  onTestFinished(async () => {
    await device.queue.onSubmittedWorkDone().catch(() => {});
    device.removeEventListener('uncapturederror', listener);
    expect(errors).toEqual([]);
  });
}

export async function gpuContext(variant = 'default') {
  if (!shared.has(variant)) shared.set(variant, openContext({ backend: 'webgpu' }, OVERRIDES[variant]));
  const context = await shared.get(variant);
  forbidUncapturedErrors(context.device);
  return context;
}

export const cpuContext = () => openContext({ backend: 'cpu' });

/** Awaits a solver, transform or context, and destroys it when the test ends. */
export async function owned(creating) {
  const created = await creating;
  onTestFinished(() => created.destroy());
  return created;
}
