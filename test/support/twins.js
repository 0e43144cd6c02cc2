import { expect } from 'vitest';
import { buildInScope } from '../../src/backend/backend.js';
import { backendFor } from '../../src/backend/context.js';
import { cpuContext, gpuContext } from './contexts.js';
import { relativeError } from './numbers.js';

export const TWIN_TOLERANCE = { f32: 2e-6, df64: 2e-13 };

/** Runs `build(scope)`, which returns { run, outputs }, and reads the outputs: a record of vectors. */
export async function runOn(context, precision, build) {
  const backend = await backendFor(context, precision);
  const { scope, built } = await buildInScope(backend, build);
  try {
    await backend.submit(built.run);
    const reads = Object.entries(built.outputs).map(async ([name, vector]) => [name, await backend.read(vector)]);
    return Object.fromEntries(await Promise.all(reads));
  } finally {
    scope.release();
  }
}

/** Holds kernels to their CPU twins. An output named `…Partials` is compared by its sum, since threads differ. */
export async function expectTwins(precision, build, { tolerance = TWIN_TOLERANCE[precision], variant } = {}) {
  const gpu = await runOn(await gpuContext(variant), precision, build);
  const cpu = await runOn(await cpuContext(), precision, build);
  for (const name of Object.keys(cpu)) {
    const summed = /partials$/i.test(name);
    const view = (values) => (summed ? [values.reduce((sum, value) => sum + value, 0)] : values);
    expect(cpu[name].some(Boolean), `${name} is not all zero`).toBe(true);
    const bound = cpu[name] instanceof Float32Array ? Math.max(tolerance, TWIN_TOLERANCE.f32) : tolerance;
    expect(relativeError(view(gpu[name]), view(cpu[name])), name).toBeLessThanOrEqual(bound);
  }
}
