import { createFft, createPoissonSolver, createSparseSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { TUNINGS } from '../../src/backend/tuning.js';
import { planTransform } from '../../src/fft/plan.js';
import { residenceOf } from '../../src/fft/prepare-pass.js';
import { radicesFor } from '../../src/fft/radices.js';
import { symmetryOf } from '../../src/fft/symmetry.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { chains } from './chains.js';
import { COMPATIBILITY, invocationsOf, watchedDevice } from './watched-device.js';

const compatible = () => watchedDevice({ limits: COMPATIBILITY, tuning: TUNINGS.hardware });

async function expectSameAsF64(context, create, use) {
  const answer = await use(await create(context, 'f32'));
  expect(relativeError(answer, await use(await create(await cpuContext(), 'f64')))).toBeLessThan(1e-5);
}

test('128 invocations solve on Neumann cells, with storage ordered in the passes that work in place', async () => {
  const { context, shaders } = await compatible();
  const problem = { grid: { size: [128, 128], centering: 'cell' }, boundary: { type: 'neumann' } };
  await expectSameAsF64(
    context,
    (context, precision) => createPoissonSolver(context, problem, { precision }),
    async (solver) => (await solver.solve((x, y) => Math.cos(Math.PI * x) * y)).solution,
  );
  const resident = shaders.flatMap((code) => /var<workgroup> resident.*\n.*/.exec(code) ?? []);
  const inPlace = resident.filter((transform) => !transform.includes('input['));
  expect(inPlace.length).toBeGreaterThan(0);
  for (const transform of inPlace) {
    const [reading, writing] = transform.split('storageBarrier();');
    expect(reading).not.toMatch(/output\[[^\]]*\]=/);
    expect(writing).not.toMatch(/[=,]output\[/);
  }
});

test('128 invocations transform a line that 256 would hold', async () => {
  await expectSameAsF64(
    (await compatible()).context,
    (context, precision) => createFft(context, { size: [2048], precision }),
    (fft) => fft.forward(randomValues(4096)),
  );
});

test('128 invocations substitute through wide levels', async () => {
  const { context, shaders } = await compatible();
  await expectSameAsF64(
    context,
    (context, precision) => createSparseSolver(context, chains(300, 5), { method: 'gauss-seidel', precision }),
    async (solver) => (await solver.solve(randomValues(1500))).solution,
  );
  expect(Math.max(...shaders.map(invocationsOf))).toBe(128);
});

test("a requested device has the adapter's workgroup limits", async () => {
  const [{ limits }, { device }] = [await navigator.gpu.requestAdapter(), await gpuContext()];
  for (const name of [
    'maxComputeInvocationsPerWorkgroup',
    'maxComputeWorkgroupSizeX',
    'maxComputeWorkgroupStorageSize',
  ]) {
    expect(device.limits[name]).toBe(limits[name]);
  }
});

test.each([
  [128, 16384, 1024, false, 1],
  [128, 16384, 2048, false, undefined],
  [256, 16384, 4096, false, undefined],
  [1024, 32768, 4096, false, 1],
  [256, 16384, 1024, true, undefined],
  [1024, 32768, 1024, true, 4],
  [1024, 65536, 1024, false, 1],
])(
  '%i invocations and %i bytes hold lines of %i (interleaved: %s)',
  (invocations, bytes, length, interleaved, lines) => {
    const backend = { kind: 'webgpu', tuning: TUNINGS.hardware, workgroup: { invocations, bytes } };
    const plan = planTransform(symmetryOf('complex', length), radicesFor(backend, 'f32'));
    expect(residenceOf(backend, plan, 'f32', interleaved)?.lines).toBe(lines);
  },
);
