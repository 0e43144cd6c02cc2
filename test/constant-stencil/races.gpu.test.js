import { expect, test } from 'vitest';
import { lengthOf } from '../../src/grid/constant-stencil/box-grid.js';
import { halfSweepKernel, halfSweepParams } from '../../src/grid/constant-stencil/stencil-kernels.js';
import { gpuContext } from '../support/contexts.js';
import { runOn } from '../support/twins.js';
import { box } from './boxes.js';

const WRITTEN = 2 ** 31;

/** Notes, for each value of x, whether it is written, and the highest and (inverted) lowest thread that touches it. */
const WATCH = `
@group(0) @binding(3) var<storage, read_write> touches: array<atomic<u32>>;
var<private> toucher: u32;
fn touch(at: u32, mark: u32) -> u32 {
  atomicMax(&touches[3u * at], toucher);
  atomicMax(&touches[3u * at + 1u], ~toucher);
  atomicOr(&touches[3u * at + 2u], mark);
  return at;
}`;

const { shader } = halfSweepKernel;
const watchedKernel = {
  shader: {
    ...shader,
    parts: [
      ...shader.parts.map((part) =>
        part
          .replace(/\bx\[([^\]]+)\]( =)?/g, (_, at, store = '') => `x[touch(${at}, ${store ? WRITTEN : 0}u)]${store}`)
          .replace('fn work(thread: u32) {', '$& toucher = thread;'),
      ),
      WATCH,
    ],
  },
};

// Between them, the rows end at each lane of a step, with planes of either parity.
test.each([7, 8, 9, 10])('in a 3D half sweep with %i rows, no thread reads what another writes', async (rows) => {
  const grid = box([8, rows, 6], [1, 1, 1]);
  const { touches } = await runOn(await gpuContext(), 'f32', (scope) => {
    const [b, x] = [0, 1].map(() => scope.vector('f32', lengthOf(grid)));
    const touches = scope.vector('u32', 3 * lengthOf(grid));
    const params = { ...halfSweepParams(scope.backend.tuning, grid, 1), KNOWN: 2 };
    const launch = scope.kernel(watchedKernel, 'f32', params);
    return { run: () => launch({ b, x, touches }), outputs: { touches } };
  });
  const written = [...Array(lengthOf(grid)).keys()].filter((at) => touches[3 * at + 2] === WRITTEN);
  expect(written.length).toBe((6 * (rows - 2) * 4) / 2);
  expect(written.filter((at) => touches[3 * at] !== ~touches[3 * at + 1])).toEqual([]);
});
