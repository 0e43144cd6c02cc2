// The tiled legs and the small levels' one dispatch, against the separate steps that the CPU takes.
import { expect, test } from 'vitest';
import { TUNINGS } from '../../src/backend/tuning.js';
import { createGeometricHierarchy } from '../../src/grid/geometric-multigrid/hierarchy.js';
import { Cycle } from '../../src/methods/multigrid/cycle.js';
import { COMPATIBILITY, watchedDevice } from '../backend/watched-device.js';
import { cpuContext } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { expectTwins, runOn, TWIN_TOLERANCE } from '../support/twins.js';
import { box, field } from './boxes.js';

/** A visit from zero in the given shape, and a second from its result, on a vector that holds stale values. */
const twoVisits = (grid, options) => (scope) => {
  const settings = { cycle: 'V', smoother: 'gauss-seidel', ...options };
  const hierarchy = createGeometricHierarchy(scope, grid, 'f32', settings, false);
  const cycle = new Cycle(hierarchy, settings.cycle);
  const [r, first, second] = [1, 2, 3].map((seed) => field(scope, grid, 'f32', seed));
  return {
    run() {
      cycle.visit(0, r, first, true, settings.cycle);
      cycle.visit(0, r, second, settings.cycle !== 'full');
    },
    outputs: { first, second },
  };
};

test.each([
  [[75, 54, 1], [1, 1, 0], {}],
  [[74, 43, 1], [1, 0.7, 0], { cycle: 'W', preSmooth: 2, postSmooth: 3 }],
  [[73, 62, 1], [1, 1, 0], { cycle: 'full' }],
  [[44, 39, 1], [1, 1, 0], { cycle: 'full', preSmooth: 2 }],
  [[99, 9, 1], [1, 0.01, 0], { cycle: 'F', preSmooth: 0, postSmooth: 2 }],
  [[7, 83, 1], [0.01, 1, 0], { cycle: 'full', postSmooth: 0 }],
  [[47, 50, 1], [1, 1, 0], { levels: 3, preSmooth: 0 }],
])('a tiled cycle on %j with conductances %j and %j equals the plain steps', (size, conductance, options) =>
  expectTwins('f32', twoVisits(box(size, conductance, { reaction: 1e-3 }), options), { variant: 'hardware' }),
);

test.each(['f32', 'df64'])('the tiled finest level adds to a solution in %s, and reports its step', (precision) =>
  expectTwins(
    precision,
    (scope) => {
      const grid = box([75, 54, 1], [1, 1, 0]);
      const hierarchy = createGeometricHierarchy(
        scope,
        grid,
        precision,
        { cycle: 'V', smoother: 'gauss-seidel' },
        true,
      );
      const r = field(scope, grid, 'f32', 1);
      const lane = { x: field(scope, grid, precision, 2), peaks: scope.vector('f32', 2) };
      return {
        run() {
          hierarchy.accumulating.descend(r, lane);
          new Cycle(hierarchy, 'V').solveBelow(0);
          hierarchy.accumulating.ascend(r, lane);
        },
        outputs: lane,
      };
    },
    { variant: 'hardware', tolerance: TWIN_TOLERANCE.f32 },
  ),
);

test('tiled cycles in 3D equal the plain steps, within 128 invocations and 16 KiB', async () => {
  const { context, device } = await watchedDevice({ limits: COMPATIBILITY, tuning: TUNINGS.hardware });
  expect(device.limits.maxComputeWorkgroupStorageSize).toBe(16384);
  for (const [size, conductance, options] of [
    [[19, 16, 15], [0.6, 1, 0.8], { cycle: 'full' }],
    [[6, 21, 23], [0.01, 1, 1], { cycle: 'W', postSmooth: 2 }],
  ]) {
    const build = twoVisits(box(size, conductance), options);
    const [tiled, plain] = [await runOn(context, 'f32', build), await runOn(await cpuContext(), 'f32', build)];
    for (const name of ['first', 'second']) {
      expect(relativeError(tiled[name], plain[name]), `${name} on ${size}`).toBeLessThanOrEqual(TWIN_TOLERANCE.f32);
    }
  }
});
