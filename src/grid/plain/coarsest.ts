import shader from '../../../shaders/plain/coarsest.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import type { Precision } from '../../precision.js';
import {
  diagonalOf,
  edgeDiagonalOf,
  optimalOmega,
  pitchOf,
  unknownsAlong,
  unknownsOf,
  type BoxGrid,
} from './box-grid.js';
import { prepareRedBlack } from './operator.js';

/** A grid with no more unknowns than this is solved by its dense inverse, in one workgroup. */
export const DIRECT_UNKNOWNS = 64;

export const coarsestKernel = defineKernel({
  shader,
  cpu: perPrecision(
    ({ add, mul }) =>
      ({ inverse, indices, r, e }: Buffers<'inverse' | 'indices' | 'r' | 'e'>, { threads }: { threads: number }) => {
        for (let row = 0; row < threads; row++) {
          let sum = 0;
          for (let n = 0; n < threads; n++) sum = add(sum, mul(inverse[n * threads + row], r[indices[n]]));
          e[indices[row]] = sum;
        }
      },
  ),
});

function denseMatrix(grid: BoxGrid) {
  const counts = unknownsAlong(grid);
  const n = unknownsOf(grid);
  const edge = edgeDiagonalOf(grid);
  const strides = [1, counts[0], counts[0] * counts[1]];
  const matrix = new Float64Array(n * n);
  const indices = new Uint32Array(n).map((_, row) => {
    const at = strides.map((stride, axis) => Math.floor(row / stride) % counts[axis]);
    matrix[row * n + row] = diagonalOf(grid);
    strides.forEach((stride, axis) => {
      if (at[axis] === counts[axis] - 1) matrix[row * n + row] *= edge[axis];
      else matrix[row * n + row + stride] = matrix[(row + stride) * n + row] = -grid.conductance[axis];
    });
    return 1 + at[0] + pitchOf(grid) * (1 + at[1] + grid.size[1] * (at[2] + Number(grid.size[2] > 1)));
  });
  return { matrix, indices };
}

/** Gauss-Jordan in place; a positive definite matrix needs no pivoting. */
function invert(matrix: Float64Array, n: number): Float64Array {
  for (let k = 0; k < n; k++) {
    const pivot = matrix[k * n + k];
    matrix[k * n + k] = 1;
    for (let j = 0; j < n; j++) matrix[k * n + j] /= pivot;
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const factor = matrix[i * n + k];
      matrix[i * n + k] = 0;
      for (let j = 0; j < n; j++) matrix[i * n + j] -= factor * matrix[k * n + j];
    }
  }
  return matrix;
}

/** `sweeps` counts the SOR sweeps that a grid too large for its inverse takes, which gain about two digits. */
export function prepareCoarsest(scope: Scope, precision: Precision, grid: BoxGrid) {
  const threads = unknownsOf(grid);
  if (threads <= DIRECT_UNKNOWNS) {
    const { matrix, indices } = denseMatrix(grid);
    const tables = { inverse: scope.upload(precision, invert(matrix, threads)), indices: scope.upload('u32', indices) };
    const launch = scope.kernel(coarsestKernel, precision, { threads });
    return { sweeps: 0, solve: (r: Vector, e: Vector) => launch({ ...tables, r, e }) };
  }
  const omega = optimalOmega(
    grid,
    unknownsAlong(grid).map((count) => count + 1),
  );
  const sweeps = Math.ceil(7 / (2 - omega));
  const first = prepareRedBlack(scope, precision, grid, omega, { fromZero: true });
  const later = prepareRedBlack(scope, precision, grid, omega);
  const solve = (r: Vector, e: Vector) => {
    for (let i = 0; i < sweeps; i++) (i === 0 ? first : later)(r, e);
  };
  return { sweeps, solve };
}
