// The 13-point operator, as the five-point one twice over. The differences of a smooth deflection are then exact, and
// what rounding there is in L·x is passed through L, where it does a correction no harm.
import type { Scope } from '../backend/backend.js';
import { flat } from '../vectors/flat.js';
import { createSum } from '../vectors/sum-kernels.js';
import type { ResidualOperator } from '../methods/operator.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import type { Plate } from './description.js';
import { laplacianKernel } from './laplacian-kernels.js';

/** Its residual is always in the operator's own precision. */
export function createPlateOperator(scope: Scope, { grid, axes }: Plate, precision: Precision): ResidualOperator {
  const { length, pitch } = grid;
  const [x, y] = axes;
  return {
    scope,
    precision,
    length,
    unknowns: (x.points - 2) * (y.points - 2),
    norm: (4 * (x.conductance + y.conductance)) ** 2,
    residual() {
      const shape = {
        ...flat(scope, length),
        rowGroups: pitch / 4,
        last: [x.points - 1, y.points - 1],
        conductanceX: x.conductance,
        conductanceY: y.conductance,
      };
      const edges = [...x.clamped, ...y.clamped].map((clamped) => (clamped ? 2 : 0));
      const first = scope.kernel(laplacianKernel, precision, { ...shape, SECOND: false, edges });
      const second = scope.kernel(laplacianKernel, precision, { ...shape, SECOND: true, edges: [0, 0, 0, 0] });
      const curvature = scope.vector(precision, length);
      const squares = createSum(scope, innerPrecision(precision), shape.threads);
      return {
        squares,
        run({ x: source, b, r, peaks }) {
          first({ source, result: curvature, peaks });
          second({ source: curvature, b, result: r, partials: squares.partials });
        },
      };
    },
  };
}
