import { createContext, createPoissonSolver } from 'gridsolve';
import { expect, onTestFinished, test } from 'vitest';
import { modalProblem } from '../../bench/problems.js';
import { allCycles, TUNINGS } from '../../src/backend/tuning.js';
import { backendFor } from '../../src/backend/context.js';
import { forbidUncapturedErrors, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { recordingDevice } from '../support/recording-device.js';

test("a context that has measured solves correctly, and keeps none of the race's buffers", async () => {
  const context = await owned(createContext({ backend: 'webgpu', tuning: 'measure' }));
  forbidUncapturedErrors(context.device);
  expect(context.stats().dispatches).toBeGreaterThan(0);
  expect(context.stats().liveBuffers).toBe(0);
  const { rhs, exact } = modalProblem([40, 33]);
  const solver = await createPoissonSolver(context, { grid: { size: [40, 33] } });
  expect(relativeError((await solver.solve(rhs)).solution, exact)).toBeLessThan(1e-6);
});

/** A device that runs nothing. Its timestamps charge each dispatch `cost(its shader module, workgroups)` ms. */
function deviceThatCosts(cost) {
  const nothing = () => {};
  const stamps = new BigUint64Array(256);
  const beginComputePass = ({ timestampWrites: { endOfPassWriteIndex: end } }) => {
    let module;
    stamps[end] = 0n;
    return {
      setPipeline: (pipeline) => ({ module } = pipeline.compute),
      setBindGroup: nothing,
      dispatchWorkgroups: (x, y) => (stamps[end] += BigInt(Math.round(1e6 * cost(module, x * y)))),
      end: nothing,
    };
  };
  const same = (descriptor) => ({ ...descriptor, destroy: nothing });
  return {
    ...recordingDevice().device,
    features: new Set(['timestamp-query']),
    queue: { submit: nothing, writeBuffer: nothing },
    createQuerySet: same,
    createComputePipelineAsync: same,
    createBuffer: (descriptor) => ({ ...same(descriptor), mapAsync: nothing, getMappedRange: () => stamps.buffer }),
    createCommandEncoder: () => ({
      beginComputePass,
      resolveQuerySet: nothing,
      copyBufferToBuffer: nothing,
      finish: nothing,
    }),
  };
}

async function measuredOn(cost) {
  const frozen = performance.now();
  performance.now = () => frozen;
  onTestFinished(() => delete performance.now);
  return owned(createContext({ device: deviceThatCosts(cost), tuning: 'measure' }));
}

test('each multigrid keeps the shape that is faster for it', async () => {
  const context = await measuredOn(({ label, code }, workgroups) => {
    if (label === 'vectors/dot') return 1 / workgroups;
    const tiled = workgroups > 1 && code.includes('var<workgroup>');
    return tiled === label.includes('geometric') ? 0.001 : 0.1;
  });
  expect(context.shapes).toMatchObject({ constant2d: 'tiled', variable2d: 'marching' });
});

test('a software adapter in disguise gets the tuning of one', async () => {
  const context = await measuredOn((_, workgroups) => 1e-3 * workgroups);
  expect((await backendFor(context, 'f32')).tuning).toEqual(TUNINGS.software);
});

test('a shape can be named, the CPU has none, and another tuning is refused', async () => {
  const device = deviceThatCosts(() => 0);
  expect((await owned(createContext({ device }))).shapes).toEqual(allCycles('tiled'));
  expect((await owned(createContext({ device, tuning: 'marching' }))).shapes).toEqual(allCycles('marching'));
  expect((await owned(createContext({ backend: 'cpu', tuning: 'measure' }))).shapes).toBeUndefined();
  await expect(createContext({ tuning: 'fast' })).rejects.toThrow(/tuning.*'measure'/);
});
