import shader from '../../../shaders/methods/multigrid/triangle.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel, anyPrecision, type Buffers } from '../../backend/kernel.js';
import type { Precision } from '../../base/precision.js';
import { inverseFactor, type SmallMatrix } from './inverse-factor.js';

const triangleKernel = defineKernel({
  shader,
  cpu: anyPrecision(
    ({ add, mul }) =>
      ({ matrix, x, y }: Buffers<'matrix' | 'x' | 'y'>, { threads: n, upper }: { threads: number; upper: boolean }) => {
        for (let row = 0; row < n; row++) {
          let sum = 0;
          for (let j = upper ? row : 0; j < (upper ? n : row + 1); j++) sum = add(sum, mul(matrix[row * n + j], x[j]));
          y[row] = sum;
        }
      },
  ),
});

/** e = A⁻¹·r for a small matrix. In a singular region it is one of the solutions. */
export const createDirectSolve = (scope: Scope, precision: Precision, small: SmallMatrix, scratch: Vector) =>
  prepareFactorSolve(scope, precision, scope.upload(precision, inverseFactor(small)), small.leak.length, scratch);

/** The same from the inverse factor of a matrix with this many rows. */
export function prepareFactorSolve(scope: Scope, precision: Precision, matrix: Vector, rows: number, scratch: Vector) {
  const [lower, upper] = [false, true].map((upper) =>
    scope.kernel(triangleKernel, precision, { threads: rows, upper }),
  );
  return (r: Vector, e: Vector) => {
    lower({ matrix, x: r, y: scratch });
    upper({ matrix, x: scratch, y: e });
  };
}
