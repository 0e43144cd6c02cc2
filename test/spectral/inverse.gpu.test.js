import { expect, test } from 'vitest';
import { createModeDivision } from '../../src/grid/spectral/divide-kernels.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';
import { applyInverse, AXES, boundaryOf, discretised, expectExactInverse, randomUnknowns } from './inverse-checks.js';

const [periodic, held, heldBelow, heldAbove, free] = AXES;

test.each([
  ['software', 'f32', 'node', [21, 5, 21], [free, heldBelow, heldAbove]],
  ['software', 'f32', 'node', [18, 17], [free, periodic]],
  ['software', 'f32', 'node', [18, 3], [heldBelow, held]],
  ['software', 'f32', 'cell', [20, 4, 1], [held, heldAbove, free]],
  ['software', 'f32', 'cell', [35], [periodic]],
  ['software', 'df64', 'node', [9, 6], [held, periodic]],
  ['hardware', 'f32', 'node', [11, 18], [free, periodic]],
])('%s %s inverts the stencil of a %s grid of %j', async (variant, precision, centering, size, axes) => {
  const problem = { grid: { size, centering, spacing: 1 }, boundary: boundaryOf(axes) };
  await expectExactInverse(await gpuContext(variant), problem, precision, precision === 'f32' ? 1e-5 : 1e-13);
});

test('the preconditioner of a masked problem matches its CPU twin', async () => {
  const masks = { solid: (x, y) => x + y < 0.4, fixed: { where: (x) => x > 0.9 } };
  const system = discretised({ grid: { size: [21, 21] }, boundary: { type: 'neumann' }, ...masks });
  const r = randomUnknowns(system, 1);
  const gpu = await applyInverse(await gpuContext(), system, 'f32', r);
  const cpu = await applyInverse(await cpuContext(), system, 'f32', r);
  expect(relativeError(gpu.z, cpu.z)).toBeLessThan(2e-6);
});

test.each([
  ['f32', [301, 67], 2],
  ['f32', [5, 33, 203], 1],
  ['df64', [23, 7, 5], 2],
])('the division of %s modes on %j matches its CPU twin', (precision, size, power) =>
  expectTwins(precision, (scope) => {
    const { grid } = discretised({ grid: { size } });
    const modes = scope.upload(precision, randomValues(grid.length));
    const operator = { conductance: [1, 0.3, 0.7], reaction: 0.9, constantMode: 2, gain: 1 / 3, power };
    const divide = createModeDivision(scope, grid, precision, { ...operator, sides: [free, periodic, heldBelow] });
    return { run: () => divide(modes), outputs: { modes } };
  }),
);
