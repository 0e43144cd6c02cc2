import { describe, expect, test } from 'vitest';
import { bunemanObstacle, createBunemanInverse } from '../../src/grid/buneman/buneman-inverse.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins, runOn } from '../support/twins.js';

const discretised = (problem) => discretise(describeProblem(problem));

/** A smooth hill with noise on it, and the right-hand side that has it as its solution. */
function manufacture({ grid, box }, noise) {
  const { size, pitch, length } = grid;
  const x = new Float64Array(length);
  const b = new Float64Array(length);
  const random = randomValues(length);
  const eachUnknown = (visit) => {
    for (let j = 1; j < size[1] - 1; j++) {
      for (let i = 1; i < size[0] - 1; i++) visit(i + pitch * j, i / (size[0] - 1), j / (size[1] - 1));
    }
  };
  eachUnknown((at, s, t) => (x[at] = 27 * s * s * (1 - s) * t * (1 - t) + noise * random[at]));
  const flux = (at, step) => x[at] - x[at - step] + (x[at] - x[at + step]);
  const [cx, cy] = box.conductance;
  eachUnknown((at) => (b[at] = cx * flux(at, 1) + cy * flux(at, pitch) + box.reaction * x[at]));
  return { x, b };
}

const onePass = (problem, precision, b) => (scope) => {
  const inverse = createBunemanInverse(scope, problem, precision);
  const r = scope.upload(precision, b);
  const z = scope.upload(precision, randomValues(b.length));
  return { run: () => inverse.apply(r, z), outputs: { z } };
};

const CASES = [
  { grid: { size: [3, 3] } },
  { grid: { size: [3, 10] } },
  { grid: { size: [33, 22] } },
  { grid: { size: [71, 17] }, reaction: 40 },
  { grid: { size: [5, 129] } },
  { grid: { size: [65, 30], spacing: [1, 1e-4] } },
  { grid: { size: [65, 30], spacing: [1e-20, 1] } },
  { grid: { size: [17, 19] }, reaction: 1e50 },
];

describe('one pass of cyclic reduction', () => {
  test.each(CASES)('inverts %j', async (options) => {
    const problem = discretised(options);
    const { x, b } = manufacture(problem, 0.1);
    const exact = await runOn(await cpuContext(), 'f64', onePass(problem, 'f64', b));
    expect(relativeError(exact.z, x)).toBeLessThan(1e-13);
    await expectTwins('f32', onePass(problem, 'f32', b));
  });

  test.each([[[1025, 1025]], [[5, 20000]]])('keeps five digits in f32 on %j points', async (size) => {
    const problem = discretised({ grid: { size } });
    const { x, b } = manufacture(problem, 0);
    const context = await gpuContext();
    const before = context.stats().dispatches;
    const { z } = await runOn(context, 'f32', onePass(problem, 'f32', b));
    expect(relativeError(z, x)).toBeLessThan(1e-5);
    expect(context.stats().dispatches - before).toBe(4 * Math.log2(size[0] - 1) - 1);
  });
});

test.each([
  [{ grid: { size: [9] } }, /1D/],
  [{ grid: { size: [9, 9, 9] } }, /3D/],
  [{ grid: { size: [9, 9], centering: 'cell' } }, /cell/],
  [{ grid: { size: [9, 9] }, boundary: { yMax: { type: 'neumann' } } }, /neumann/],
  [{ grid: { size: [9, 9] }, coefficient: (x) => 1 + x }, /coefficient/],
  [{ grid: { size: [9, 9] }, solid: (x) => x > 0.5 }, /solid/],
  [{ grid: { size: [10, 12] } }, /10 × 12/],
])('names what is in the way of cyclic reduction %#', (problem, words) => {
  expect(bunemanObstacle(discretised(problem))).toMatch(words);
});
