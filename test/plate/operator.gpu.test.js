import { expect, test } from 'vitest';
import { describePlate } from '../../src/plate/description.js';
import { createPlateOperator } from '../../src/plate/operator.js';
import { cpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins, runOn } from '../support/twins.js';
import { biharmonic, edgesOf } from './oracles.js';

test.each([
  ['f32', [3, 3], 15, 'default'],
  ['f32', [37, 21], 9, 'default'],
  ['f32', [72, 45], 6, 'hardware'],
  ['df64', [22, 19], 7, 'default'],
])(
  'the %s residual on %j points with edges %i is that of the 13-point stencil',
  async (precision, size, mask, variant) => {
    const grid = { size, spacing: [1.7, 1] };
    const edges = edgesOf(mask);
    const plate = describePlate({ grid, edges, rigidity: 1 });
    const [nx, ny] = size;
    const { pitch, length } = plate.grid;
    const inside = (value, at) => ((at % nx) % (nx - 1) && Math.floor(at / nx) % (ny - 1) ? value : 0);
    const [w, q] = [1, 2].map((seed) => randomValues(nx * ny, seed).map(inside));
    const padded = (values) =>
      Float64Array.from({ length }, (_, at) =>
        at % pitch < nx ? values[(at % pitch) + nx * Math.floor(at / pitch)] : 0,
      );
    const residualIn = (format) => (scope) => {
      const { run, squares } = createPlateOperator(scope, plate, format).residual();
      const [x, b, r] = [padded(w), padded(q), randomValues(length)].map((values) => scope.upload(format, values));
      const peaks = scope.vector('f32', 4);
      return { run: () => run({ x, b, r, peaks }), outputs: { r, peaks, partials: squares.partials } };
    };
    const { r } = await runOn(await cpuContext(), 'f64', residualIn('f64'));
    const expected = biharmonic(grid, edges, w).map((value, at) => q[at] - value);
    expect(relativeError(r, padded(expected))).toBeLessThan(1e-14);
    await expectTwins(precision, residualIn(precision), { variant });
  },
);
