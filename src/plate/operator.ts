// The 13-point operator, as the five-point one twice over. The differences of a smooth deflection are then exact, and
// what rounding there is in L·x is passed through L, where it does a correction no harm.
import shader from '../../shaders/plate/laplacian.wgsl';
import type { Scope } from '../backend/backend.js';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import { flat, SIZE, type Flat } from '../vectors/flat.js';
import { sumOfSquares } from '../vectors/reduction-kernels.js';
import { createSum } from '../vectors/sum-kernels.js';
import type { ResidualOperator } from '../methods/operator.js';
import { innerPrecision, largestMagnitude, type Precision } from '../base/precision.js';
import type { Plate } from './description.js';

interface Params extends Flat {
  SECOND: boolean;
  rowGroups: number;
  last: number[];
  conductanceX: number;
  conductanceY: number;
  edges: number[];
}

const laplacianKernel = defineKernel({
  shader,
  cpu: perPrecision(
    ({ add, sub, mul, round }) =>
      (buffers: Buffers<'source' | 'b' | 'result' | 'peaks' | 'partials'>, params: Params, normScale: number) => {
        const { source, b, result, peaks, partials } = buffers;
        const { SECOND, last, edges } = params;
        const [cx, cy] = [params.conductanceX, params.conductanceY].map(round);
        const pitch = 4 * params.rowGroups;
        result.fill(0);
        for (let j = 1; j < last[1]; j++) {
          for (let at = j * pitch + 1; at < j * pitch + last[0]; at++) {
            const centre = source[at];
            const alongX = add(sub(centre, source[at - 1]), sub(centre, source[at + 1]));
            const alongY = add(sub(centre, source[at - pitch]), sub(centre, source[at + pitch]));
            const value = add(mul(cx, alongX), mul(cy, alongY));
            result[at] = SECOND ? sub(b[at], value) : value;
          }
        }
        if (SECOND) return void (partials[0] = sumOfSquares(result, normScale));
        for (let at = 0; at <= last[1] * pitch; at += pitch) {
          result[at] = -edges[0] * mul(cx, source[at + 1]);
          result[at + last[0]] = -edges[1] * mul(cx, source[at + last[0] - 1]);
        }
        for (let i = 0, at = last[1] * pitch; i < pitch; i++, at++) {
          result[i] = -edges[2] * mul(cy, source[i + pitch]);
          result[at] = -edges[3] * mul(cy, source[at - pitch]);
        }
        peaks[SIZE] = Math.max(peaks[SIZE], largestMagnitude(source));
      },
  ),
});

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
