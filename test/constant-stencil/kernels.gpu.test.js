import { describe, test } from 'vitest';
import { coarsen, lengthOf } from '../../src/grid/constant-stencil/box-grid.js';
import { prepareCoarsest } from '../../src/grid/geometric-multigrid/coarsest.js';
import { fusedParams } from '../../src/grid/geometric-multigrid/fused-kernels.js';
import { createConstantOperator, prepareRedBlack } from '../../src/grid/constant-stencil/operator.js';
import { marchParams, residualKernel, RESIDUAL_OUTPUT } from '../../src/grid/constant-stencil/stencil-kernels.js';
import {
  interpolateKernel,
  prolongKernel,
  prolongParams,
  restrictKernel,
  restrictParams,
} from '../../src/grid/geometric-multigrid/transfer-kernels.js';
import { createSeed } from '../../src/grid/geometric-multigrid/seed-kernels.js';
import { randomValues } from '../support/numbers.js';
import { UNSUMMED } from '../../src/vectors/sum-kernels.js';
import { expectTwins } from '../support/twins.js';
import { box, field } from './boxes.js';
import { ascendKernel, descendKernel } from './fused-twins.js';

const FINEST = {
  '2D': box([131, 70, 1], [1, 1, 0], { unit: true }),
  '2D, unequal': box([38, 45, 1], [1, 0.7, 0], { reaction: 0.1 }),
  '3D': box([19, 14, 11], [0.6, 1, 0.8]),
};
const COARSE = {
  '2D': box([131, 71, 1], [1, 0.7, 0], { gap: [0.3, 0.6, 1], reaction: 0.01 }),
  '2D, even': box([42, 26, 1], [1, 1, 0], { gap: [0.75, 0.5, 1] }),
  '2D, x only': box([37, 9, 1], [1, 0.01, 0], { gap: [0.4, 1, 1] }),
  '2D, y only': box([6, 43, 1], [0.01, 1, 0], { gap: [1, 0.4, 1] }),
  '3D': box([19, 14, 11], [0.6, 1, 0.8], { gap: [0.3, 0.9, 0.5] }),
};

describe.each(['software', 'hardware'])('in the %s shape', (variant) => {
  const operatorCases = ['f32', 'df64'].flatMap((precision) => Object.keys(FINEST).map((name) => [precision, name]));

  test.each(operatorCases)('the %s operator matches its twin: %s', (precision, name) =>
    expectTwins(
      precision,
      (scope) => {
        const operator = createConstantOperator(scope, FINEST[name], precision);
        const [x, b, swept] = [1, 2, 3].map((seed) => field(scope, FINEST[name], precision, seed));
        const [r, y, next, first] = [0, 1, 2, 3].map(() => scope.vector(precision, operator.length));
        const [narrow, peaks] = [scope.vector('f32', operator.length), scope.vector('f32', 2)];
        const [residual, narrowResidual, product] = [
          operator.residual(precision),
          operator.residual('f32'),
          operator.product(),
        ];
        const [jacobi, fromZero, ssor] = [
          operator.jacobi(0.8, false),
          operator.jacobi(0.8, true),
          operator.sor(1.3, true),
        ];
        return {
          run() {
            residual.run({ x, b, r, peaks });
            narrowResidual.run({ x, b, r: narrow, peaks });
            product.run({ x, y });
            jacobi({ b, x, next });
            fromZero({ b, next: first });
            ssor.run({ b, x: swept });
          },
          outputs: {
            r,
            narrow,
            y,
            next,
            first,
            swept,
            peaks,
            normPartials: residual.squares.partials,
            dotPartials: product.dot.partials,
          },
        };
      },
      { variant },
    ),
  );

  test.each(Object.keys(COARSE))('smoothing and transfers match their twins: %s', (name) =>
    expectTwins(
      'f32',
      (scope) => {
        const grid = COARSE[name];
        const { tuning } = scope.backend;
        const coarsening = coarsen(grid);
        const [r, e, sum, left, set] = [1, 2, 3, 4, 5].map((seed) => field(scope, grid, 'f32', seed));
        const [coarse, restricted] = [6, 7].map((seed) => field(scope, coarsening.coarse, 'f32', seed));
        const smooth = prepareRedBlack(scope, 'f32', grid, 1.15, { fromZero: true });
        const residual = scope.kernel(residualKernel, 'f32', {
          ...UNSUMMED,
          ...marchParams(tuning, grid),
          OUTPUT: RESIDUAL_OUTPUT.inPlace,
          MEASURES: false,
        });
        const restrict = scope.kernel(restrictKernel, 'f32', restrictParams(tuning, coarsening));
        const [add, replace] = [true, false].map((adds) =>
          scope.kernel(prolongKernel, 'f32', prolongParams(tuning, coarsening, adds)),
        );
        return {
          run() {
            smooth(r, e);
            residual({ x: e, xValues: e, narrow: left });
            restrict({ fine: r, coarse: restricted });
            add({ coarse, fine: sum });
            replace({ coarse, fine: set });
          },
          outputs: { e, left, restricted, sum, set },
        };
      },
      { variant },
    ),
  );

  test.each([...Object.keys(COARSE).map((name) => ['f32', name]), ['df64', '2D']])(
    'cubic interpolation into %s matches its twin: %s',
    (precision, name) =>
      expectTwins(
        precision,
        (scope) => {
          const coarsening = coarsen(COARSE[name]);
          const coarse = field(scope, coarsening.coarse, 'f32', 1);
          const [set, sum] = [field(scope, COARSE[name], 'f32', 2), field(scope, COARSE[name], precision, 3)];
          const prepare = (format, adds) =>
            scope.kernel(interpolateKernel, format, prolongParams(scope.backend.tuning, coarsening, adds));
          const [replace, add] = [prepare('f32', false), prepare(precision, true)];
          return {
            run() {
              replace({ coarse, fine: set });
              add({ coarse, fine: sum });
            },
            outputs: { set, sum },
          };
        },
        { variant, tolerance: 2e-6 },
      ),
  );

  const fusedCases = [
    ['f32', '2D'],
    ['f32', '2D, even'],
    ['df64', '2D'],
  ];

  test.each(fusedCases)('the fused %s legs match the separate steps: %s', (precision, name) =>
    expectTwins(
      precision,
      (scope) => {
        const coarsening = coarsen(COARSE[name]);
        const params = fusedParams(scope.backend.tuning, coarsening, 1.15);
        const [r, e] = [1, 2].map((seed) => field(scope, COARSE[name], 'f32', seed));
        const x = field(scope, COARSE[name], precision, 3);
        const [coarse, restricted] = [4, 5].map((seed) => field(scope, coarsening.coarse, 'f32', seed));
        const peaks = scope.vector('f32', 2);
        const descend = scope.kernel(descendKernel, 'f32', params);
        const ascend = scope.kernel(ascendKernel, 'f32', { ...params, ADDS: false });
        const accumulate = scope.kernel(ascendKernel, precision, { ...params, ADDS: true });
        return {
          run() {
            descend({ r, coarse: restricted });
            ascend({ r, coarse, e });
            accumulate({ r, coarse, e: x, peaks });
          },
          outputs: { restricted, e, x, peaks },
        };
      },
      { variant, tolerance: 2e-6 },
    ),
  );
});

test('the coarsest solve matches its twin', () =>
  expectTwins('f32', (scope) => {
    const grid = box([9, 11, 1], [1, 0.7, 0], { gap: [0.3, 0.6, 1] });
    const [r, e] = [1, 2].map((seed) => field(scope, grid, 'f32', seed));
    const solve = prepareCoarsest(scope, 'f32', grid);
    return { run: () => solve(r, e), outputs: { e } };
  }));

test.each(['2D', '3D'])('the seed of full multigrid matches its twin in %s', (name) =>
  expectTwins('f32', (scope) => {
    const grid = FINEST[name];
    const indices = Uint32Array.from({ length: grid.size[0] * grid.size[1] * grid.size[2] }, (_, at) => at);
    const seed = createSeed(scope, grid, 'f32', { indices, values: randomValues(indices.length, 1).map((v) => 9 * v) });
    const [state, x] = [scope.vector('f32', 512), scope.vector('f32', lengthOf(grid))];
    return { run: () => seed.plant({ state, x }), outputs: { x } };
  }),
);
