import type { Scope, Vector } from '../../backend/backend.js';
import { createSum, summing } from '../../vectors/sum-kernels.js';
import type { Operator, ResidualPass } from '../../methods/operator.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import { diagonalOf, lengthOf, unknownsOf, type BoxGrid } from './box-grid.js';
import { halfSweepKernel, halfSweepParams, jacobiKernel, marchParams } from './stencil-kernels.js';
import { productKernel, residualKernel, RESIDUAL_OUTPUT } from './stencil-kernels.js';

const RED = 0;
const BLACK = 1;

/** Half sweeps in the order of `colours`, in place. With `fromZero`, x is taken as 0 and only its border must be. */
export function prepareRedBlack(
  scope: Scope,
  precision: Precision,
  grid: BoxGrid,
  omega: number,
  { fromZero = false, colours = [RED, BLACK] } = {},
): (b: Vector, x: Vector) => void {
  const params = halfSweepParams(scope.backend.tuning, grid, omega);
  const halves = colours.map((colour, order) =>
    scope.kernel(halfSweepKernel, precision, { ...params, colour, KNOWN: fromZero ? order : 2 }),
  );
  return (b, x) => halves.forEach((half) => half({ b, x }));
}

export function createConstantOperator(scope: Scope, grid: BoxGrid, precision: Precision): Operator {
  const { tuning } = scope.backend;
  const params = summing(scope, marchParams(tuning, grid));
  return {
    scope,
    precision,
    length: lengthOf(grid),
    unknowns: unknownsOf(grid),
    norm: 2 * diagonalOf(grid),
    jacobiRadius: 2,
    residual(output) {
      const kind = output === undefined ? 'none' : output === 'df64' ? 'wide' : 'narrow';
      const squares = createSum(scope, innerPrecision(precision), params.sums);
      const [run, open, openIfGuessed] = [0, 1, 2].map((opening): ResidualPass['run'] => {
        const launch = scope.kernel(residualKernel, precision, {
          ...params,
          opening,
          OUTPUT: RESIDUAL_OUTPUT[kind],
          MEASURES: true,
        });
        return ({ x, b, r, peaks }) => launch({ x, xValues: x, b, [kind]: r, peaks, partials: squares.partials });
      });
      return { squares, run, open, openIfGuessed };
    },
    product() {
      const dot = createSum(scope, precision, params.sums);
      const launch = scope.kernel(productKernel, precision, params);
      return { dot, run: ({ x, y }) => launch({ x, xValues: x, y, partials: dot.partials }) };
    },
    jacobi(omega, fromZero) {
      const launch = scope.kernel(jacobiKernel, precision, {
        ...marchParams(tuning, grid, omega),
        FROM_ZERO: fromZero,
      });
      return ({ b, x, next }) => launch({ b, x: fromZero ? b : x, xValues: fromZero ? b : x, next });
    },
    sor(omega, symmetric) {
      const sweep = prepareRedBlack(
        scope,
        precision,
        grid,
        omega,
        symmetric ? { colours: [RED, BLACK, BLACK, RED] } : {},
      );
      return { inPlace: true, run: ({ b, x }) => sweep(b, x) };
    },
  };
}
