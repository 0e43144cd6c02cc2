import pointsShader from '../../../shaders/grid/variable-stencil/product-points.wgsl';
import shader from '../../../shaders/grid/variable-stencil/product.wgsl';
import { PairwiseSum, RUN } from '../../backend/cpu/pairwise-sum.js';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { createSum, summing } from '../../vectors/sum-kernels.js';
import type { ProductPass } from '../../methods/operator.js';
import { marchTwin, type March, type StencilName, type StencilPass } from './march.js';

const productKernel = defineKernel({
  shader,
  cpu: perPrecision(({ precision, add, mul }) => (buffers: Buffers<StencilName | 'y' | 'partials'>, march: March) => {
    const { x, y, partials } = buffers;
    const applied = new Float64Array(RUN);
    const dot = new PairwiseSum(add);
    marchTwin(precision)(buffers, march, { applied }, (start, count) => {
      let sum = 0;
      for (let n = 0; n < count; n++) {
        y[start + n] = applied[n];
        sum = add(sum, mul(x[start + n], applied[n]));
      }
      dot.push(sum);
    });
    partials[0] = dot.total;
  }),
});

export function prepareProduct({ scope, precision, march, points, stencil }: StencilPass): ProductPass {
  const params = summing(scope, points ?? march);
  const dot = createSum(scope, precision, params.sums);
  const launch = scope.kernel({ ...productKernel, shader: points ? pointsShader : shader }, precision, params);
  return { dot, run: ({ x, y }) => launch({ ...stencil, x, y, partials: dot.partials }) };
}
