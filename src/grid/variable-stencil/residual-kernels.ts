import pointsShader from '../../../shaders/grid/variable-stencil/residual-points.wgsl';
import residualShader from '../../../shaders/grid/variable-stencil/residual.wgsl';
import splitShader from '../../../shaders/grid/variable-stencil/split-tallies.wgsl';
import { arithmetics } from '../../backend/cpu/arithmetic.js';
import { PairwiseSum, RUN } from '../../backend/cpu/pairwise-sum.js';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { SIZE } from '../../vectors/flat.js';
import { createSum, summing } from '../../vectors/sum-kernels.js';
import type { ResidualPass } from '../../methods/operator.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import { marchTwin, type March, type StencilName, type StencilPass } from './march.js';

type ResidualParams = March & { WORDS: number; sideScale: number[] };

const residualKernel = defineKernel({
  shader: residualShader,
  cpu: perPrecision(({ precision, sub }) => {
    const { add, mul, round } = arithmetics[innerPrecision(precision)];
    return (buffers: Buffers<StencilName | 'b' | 'r' | 'tallies'>, params: ResidualParams, normScale) => {
      const { x, b, r, tallies } = buffers;
      const { WORDS, size, sideScale } = params;
      const scaleAt = (axis: number, index: number) => (index > 0 && index < size[axis] - 1 ? 1 : sideScale[axis]);
      const applied = new Float64Array(RUN);
      const squares = new PairwiseSum(add);
      tallies[1] = 0;
      marchTwin(precision)(buffers, params, { applied }, (start, count, i, j, k) => {
        const rowScale = normScale * scaleAt(1, j) * scaleAt(2, k);
        let sum = 0;
        let peak = tallies[1];
        for (let n = 0; n < count; n++) {
          const residual = sub(b[start + n], applied[n]);
          if (WORDS) r[start + n] = residual;
          const scaled = round(residual * rowScale * scaleAt(0, i + n));
          sum = add(sum, mul(scaled, scaled));
          if (Math.abs(x[start + n]) > peak) peak = Math.abs(x[start + n]);
        }
        squares.push(sum);
        tallies[1] = peak;
      });
      tallies[0] = squares.total;
    };
  }),
});

const splitKernel = defineKernel<'tallies' | 'partials' | 'peaks', { count: number }>({
  shader: splitShader,
  cpu:
    () =>
    ({ tallies, partials, peaks }) => {
      partials[0] = tallies[0];
      peaks[SIZE] = Math.max(peaks[SIZE], tallies[1]);
    },
});

export function prepareResidual(
  { scope, precision, grid, march, points, stencil }: StencilPass,
  output?: Precision,
): ResidualPass {
  const inner = innerPrecision(precision);
  const halved = (axis: number) => grid.centering === 'node' && axis < grid.dimensions && !grid.periodic[axis];
  const sideScale = [0, 1, 2].map((axis) => (halved(axis) ? 2 : 1));
  const WORDS = output === 'df64' ? 2 : output ? 1 : 0;
  const kernel = points ? { ...residualKernel, shader: pointsShader } : residualKernel;
  const shape = points ?? march;
  const launch = scope.kernel(kernel, precision, { ...shape, sideScale, WORDS });
  const count = Math.min(shape.threads, scope.backend.tuning.partials);
  const tallies = scope.vector(inner, 2 * count);
  const summed = summing(scope, { threads: Math.ceil(count / 16), count });
  const squares = createSum(scope, inner, summed.sums);
  const split = scope.kernel(splitKernel, inner, summed);
  return {
    squares,
    run({ x, b, r, peaks }) {
      launch({ ...stencil, x, b, r: output && r, tallies });
      split({ tallies, partials: squares.partials, peaks });
    },
  };
}
