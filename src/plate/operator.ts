// The 13-point operator, as the five-point one twice over. The differences of a smooth deflection are then exact, and
// what rounding there is in L·x is passed through L, where it does a correction no harm.
import type { Scope } from '../backend/backend.js';
import { flat } from '../vectors/flat.js';
import { createSum } from '../vectors/sum-kernels.js';
import type { ResidualOperator } from '../methods/operator.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import type { Plate, PlateAxis } from './description.js';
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

/** q − D·∇⁴w in f64, by dense index and in the caller's units. */
export function hostResidual({ grid, axes, unit }: Plate, q: ArrayLike<number>, w: ArrayLike<number>): Float64Array {
  const [nx, ny] = grid.size;
  const [x, y] = axes;
  const laplacian = (u: ArrayLike<number>, at: number) =>
    x.conductance * (u[at] - u[at - 1] + (u[at] - u[at + 1])) +
    y.conductance * (u[at] - u[at - nx] + (u[at] - u[at + nx]));
  const inside = (valueAt: (at: number) => number) => {
    const values = new Float64Array(grid.points);
    for (let row = nx; row < nx * (ny - 1); row += nx)
      for (let at = row + 1; at < row + nx - 1; at++) values[at] = valueAt(at);
    return values;
  };
  const curvature = inside((at) => laplacian(w, at));
  const mirror = ({ clamped, conductance }: PlateAxis, first: number, last: number, stride: number) => {
    if (clamped[0]) curvature[first] = -2 * conductance * w[first + stride];
    if (clamped[1]) curvature[last] = -2 * conductance * w[last - stride];
  };
  for (let j = 1; j < ny - 1; j++) mirror(x, nx * j, nx * (j + 1) - 1, 1);
  for (let i = 1; i < nx - 1; i++) mirror(y, i, nx * (ny - 1) + i, nx);
  return inside((at) => q[at] - unit * laplacian(curvature, at));
}
