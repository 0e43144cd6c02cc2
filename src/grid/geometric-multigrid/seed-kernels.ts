// Full multigrid interpolates a correction that is 0 on the border, so with boundary values it needs a guess that
// already meets them smoothly: their transfinite (Coons) interpolation. Each axis in turn blends linearly what the ones
// before it left unmatched on its two faces, so the host's work grows only with the surface.
import shader from '../../../shaders/grid/geometric-multigrid/seed.wgsl';
import type { Scope } from '../../backend/backend.js';
import { defineKernel, type Buffers } from '../../backend/kernel.js';
import type { Entries, Triple } from '../../base/arrays.js';
import { exponentOf, innerPrecision, largestMagnitude, timesPowerOfTwo, type Precision } from '../../base/precision.js';
import { pointAt } from '../../discretisation/grid.js';
import type { Seed } from '../../methods/multigrid/multigrid.js';
import { STATE } from '../../stopping/state.js';
import type { BoxGrid } from '../constant-stencil/box-grid.js';
import type { BoxParams } from '../constant-stencil/box-params.js';
import { marchParams } from '../constant-stencil/stencil-kernels.js';

/**
 * The faces, in groups of four values. The first group has the exponent that scales them all; then comes one for each
 * row, with its two ends; then, for y and for z, a group of the lower face and the same of the upper, in turn.
 */
function layoutOf({ size: [nx, ny, nz], pitch }: BoxParams) {
  const yFaces = 4 + 4 * ny * nz;
  const zFaces = yFaces + 2 * pitch * nz;
  const across = (i: number, row: number) => 2 * pitch * row + 8 * (i >> 2) + (i & 3);
  const lower = (axis: number, i: number, j: number, k: number) =>
    axis === 0 ? 4 + 4 * (j + ny * k) : axis === 1 ? yFaces + across(i, k) : zFaces + across(i, j);
  const toUpper = [1, 4, 4];
  const mix = (faces: ArrayLike<number>, axis: number, at: number, share: number) =>
    faces[at] + (faces[at + toUpper[axis]] - faces[at]) * share;
  return {
    length: zFaces + (nz > 1 ? 2 * pitch * ny : 0),
    slot: (axis: number, upper: boolean, [i, j, k]: Triple) => lower(axis, i, j, k) + (upper ? toUpper[axis] : 0),
    /** The blends of the first `axes` axes at a point. */
    blend: (faces: ArrayLike<number>, axes: number, i: number, j: number, k: number) =>
      mix(faces, 0, lower(0, i, j, k), i / (nx - 1)) +
      (axes > 1 ? mix(faces, 1, lower(1, i, j, k), j / (ny - 1)) : 0) +
      (axes > 2 ? mix(faces, 2, lower(2, i, j, k), k / (nz - 1)) : 0),
  };
}

export function facesOf(p: BoxParams, { indices, values }: Entries): Float64Array {
  const { size } = p;
  const [nx, , nz] = size;
  const axes = nz > 1 ? [0, 1, 2] : [0, 1];
  const { length, slot, blend } = layoutOf(p);
  const faces = new Float64Array(length);
  const exponent = (faces[0] = exponentOf(largestMagnitude(values)));
  indices.forEach((at, n) => {
    const point = pointAt(p, at);
    for (const axis of axes) {
      if (point[axis] % (size[axis] - 1)) continue;
      faces[slot(axis, point[axis] > 0, point)] = timesPowerOfTwo(values[n], -exponent);
    }
  });
  for (const axis of axes.slice(1)) {
    for (const end of [0, size[axis] - 1]) {
      for (let row = 0; row < size[3 - axis]; row++) {
        for (let i = 0; i < nx; i++) {
          const point: Triple = axis === 1 ? [i, end, row] : [i, row, end];
          faces[slot(axis, end > 0, point)] -= blend(faces, axis, ...point);
        }
      }
    }
  }
  return faces;
}

const seedKernel = defineKernel({
  shader,
  cpu:
    () =>
    ({ state, faces, x }: Buffers<'state' | 'faces' | 'x'>, p: BoxParams) => {
      if (state[STATE.hasGuess]) return;
      const [nx, ny, nz] = p.size;
      const { blend } = layoutOf(p);
      const factor = 2 ** (faces[0] - state[STATE.exponent]);
      const margin = Number(p.THREE_D);
      for (let k = margin; k < nz - margin; k++) {
        for (let j = 1; j < ny - 1; j++) {
          const row = p.pitch * (j + ny * k);
          for (let i = 1; i < nx - 1; i++) x[row + i] = factor * blend(faces, 2 + margin, i, j, k);
        }
      }
    },
});

/** `hold` replaces the boundary values, which are by dense index. */
export function createSeed(scope: Scope, grid: Pick<BoxGrid, 'size'>, precision: Precision, held: Entries) {
  const box: BoxGrid = { size: grid.size, gap: [1, 1, 1], conductance: [1, 1, 1], reaction: 0, unit: true };
  const params = marchParams(scope.backend.tuning, box);
  const faces = scope.vector(innerPrecision(precision), layoutOf(params).length, 'faces');
  const launch = scope.kernel(seedKernel, precision, params);
  const seed = {
    faces,
    params,
    active: false as boolean,
    plant: ({ state, x }) => launch({ state, faces, x }),
    hold(held: Entries) {
      seed.active = largestMagnitude(held.values) > 0;
      if (seed.active) scope.backend.write(faces, facesOf(params, held));
    },
  } satisfies Seed & Record<'hold' | 'faces' | 'params', unknown>;
  seed.hold(held);
  return seed;
}
