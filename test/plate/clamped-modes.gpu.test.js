import { describe, expect, test } from 'vitest';
import { invertCapacitance } from '../../src/plate/capacitance.js';
import { describePlate } from '../../src/plate/description.js';
import { createClampedModeSolve } from '../../src/plate/clamped-modes.js';
import { modesOf } from '../../src/plate/modes.js';
import { cpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins, runOn } from '../support/twins.js';
import { denseDeflection, edgesOf } from './oracles.js';

/** The sine transform over both axes by direct sums, which twice over multiplies by (nx − 1)·(ny − 1) / 4. */
function sineTransform([nx, ny], values) {
  const sine = (k, i, n) => (k % (n - 1) && i % (n - 1) ? Math.sin((Math.PI * k * i) / (n - 1)) : 0);
  return values.map((_, mode) =>
    values.reduce((sum, value, at) => {
      const weight = sine(mode % nx, at % nx, nx) * sine(Math.floor(mode / nx), Math.floor(at / nx), ny);
      return sum + weight * value;
    }, 0),
  );
}

const modalSolve = (grid, mask, precision, values) => (scope) => {
  const { axes } = describePlate({ grid, edges: edgesOf(mask), rigidity: 1 });
  const [nx, ny] = grid.size;
  const solve = createClampedModeSolve(scope, precision, axes, { pitch: nx, gain: 4 / ((nx - 1) * (ny - 1)) });
  const spectrum = scope.upload(precision, values);
  return { run: () => solve(spectrum), outputs: { spectrum } };
};

describe('the solve in sine space', () => {
  test.each([[[3, 3]], [[4, 3]], [[3, 9]], [[12, 9]], [[11, 14]]])('is exact for all edges on %j', async (size) => {
    const grid = { size, spacing: [1, 1.3] };
    const q = randomValues(size[0] * size[1]);
    const context = await cpuContext();
    for (let mask = 1; mask < 16; mask++) {
      const { spectrum } = await runOn(context, 'f64', modalSolve(grid, mask, 'f64', sineTransform(size, q)));
      expect(relativeError(sineTransform(size, spectrum), denseDeflection(grid, edgesOf(mask), q))).toBeLessThan(1e-12);
    }
  });

  test.each([
    ['f32', 15, 'hardware'],
    ['f32', 6, 'default'],
    ['f32', 12, 'default'],
    ['df64', 7, 'default'],
  ])('matches its twins in %s with edges %i and %s shapes', async (precision, mask, variant) => {
    const grid = { size: [70, 43], spacing: [1.2, 1] };
    const values = randomValues(70 * 43).map((value, at) => (at % 70 && at > 70 ? value : 0));
    await expectTwins(precision, modalSolve(grid, mask, precision, values), { variant });
  });

  test.each([
    [[1025, 1025], 64],
    [[20001, 9], 9],
  ])('couples the edges of %j points with a rank of at most %i', (size, most) => {
    const { axes } = describePlate({ grid: { size, spacing: 1 }, edges: 'clamped', rigidity: 1 });
    expect(invertCapacitance(axes.map(modesOf), 2 ** -27).rank).toBeLessThanOrEqual(most);
  });
});
