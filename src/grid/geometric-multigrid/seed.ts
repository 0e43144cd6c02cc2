// Full multigrid interpolates a correction that is 0 on the border, so with boundary values it needs a guess that
// already meets them smoothly: their transfinite (Coons) interpolation.
import type { Scope } from '../../backend/backend.js';
import { flat } from '../../vectors/flat.js';
import { seedKernel } from '../../solver/transfer-kernels.js';
import type { Lane } from '../../vectors/lane.js';
import { exponentOf, innerPrecision, largestMagnitude, timesPowerOfTwo, type Precision } from '../../base/precision.js';
import type { Discretisation } from '../../discretisation/discretisation.js';

function extendBoundary({ grid, held }: Discretisation, exponent: number): Float64Array {
  const { size, pitch, dimensions } = grid;
  const strides = [1, pitch, pitch * size[1]];
  const boundary = new Float64Array(grid.length);
  held.indices.forEach((at, n) => {
    boundary[(at % size[0]) + pitch * Math.floor(at / size[0])] = timesPowerOfTwo(held.values[n], -exponent);
  });
  const forEachLine = (axis: number, visit: (start: number, stride: number, steps: number) => void) => {
    const [a, b] = [0, 1, 2].filter((other) => other !== axis);
    for (let q = 0; q < size[b]; q++) {
      for (let p = 0; p < size[a]; p++) visit(p * strides[a] + q * strides[b], strides[axis], size[axis] - 1);
    }
  };
  // Each axis in turn blends linearly what the ones before it left unmatched at its two ends.
  const extension = new Float64Array(grid.length);
  for (let axis = 0; axis < dimensions; axis++) {
    forEachLine(axis, (start, stride, steps) => {
      const [lower, upper] = [start, start + steps * stride].map((at) => boundary[at] - extension[at]);
      for (let i = 0; i <= steps; i++) extension[start + i * stride] += lower + ((upper - lower) * i) / steps;
    });
  }
  for (let axis = 0; axis < dimensions; axis++) {
    forEachLine(axis, (start, stride, steps) => (extension[start] = extension[start + steps * stride] = 0));
  }
  return extension;
}

/** Undefined where the boundary values are all 0. The kernel is compiled all the same, for a later `update`. */
export function prepareSeed(scope: Scope, problem: Discretisation, precision: Precision) {
  const exponent = exponentOf(largestMagnitude(problem.held.values));
  const launch = scope.kernel(seedKernel, precision, { ...flat(scope, problem.grid.length), exponent, SEEDED: true });
  if (problem.held.values.length === 0) return undefined;
  const seed = scope.upload(innerPrecision(precision), extendBoundary(problem, exponent));
  return ({ state, x }: Lane) => launch({ state, seed, x });
}
