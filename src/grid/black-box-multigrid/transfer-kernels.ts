import prolongShader from '../../../shaders/grid/black-box-multigrid/prolong.wgsl';
import restrictShader from '../../../shaders/grid/black-box-multigrid/restrict.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { perInnerPrecision, type Buffers } from '../../backend/kernel.js';
import type { Precision } from '../../base/precision.js';
import { bit, finePoints, maskOf, slotOf, subsetsOf, type Coarsening } from './coarsening.js';
import { wrap, wrappedIndex, type Shape } from '../grid-matrix.js';
import { WHOLE } from './interpolation.js';
import { isTiled } from '../variable-stencil/march.js';
import { march } from './march.js';

type TransferParams = Shape & Coarsening & { restricts: boolean; adds: boolean; MOVES: boolean };

/** The twin of both shaders: P and Pᵀ have the same entries. */
const cpu = perInnerPrecision(
  ({ add, mul }) =>
    (buffers: Buffers<'weights' | 'fine' | 'coarse' | 'source'>, params: TransferParams) => {
      const { fine, coarse, source } = buffers;
      const { size, coarseSize, step, slots, restricts } = params;
      const weights = new Uint16Array(buffers.weights.buffer);
      const [nx, ny, nz] = coarseSize;
      const coarseShape = { size: coarseSize, pitch: nx };
      const [width] = size;
      const [xs, ys, zs] = finePoints(params);
      const entries = subsetsOf(maskOf((axis) => step[axis] > 1)).flatMap((middle) =>
        subsetsOf(middle).map((corner) => ({
          slot: slotOf(params, middle, corner),
          middle,
          corner,
        })),
      );
      if (source) fine.set(source);
      else if (!params.adds) (restricts ? coarse : fine).fill(0);
      for (let k = 0; k < nz; k++) {
        for (let j = 0; j < ny; j++) {
          for (const { slot, middle, corner } of entries) {
            const fineRow = wrappedIndex(params, 0, ys[j] + bit(middle, 1), zs[k] + bit(middle, 2));
            const coarseRow = wrappedIndex(coarseShape, 0, j + bit(corner, 1), k + bit(corner, 2));
            const firstSlot = nx * (j + ny * k) * slots + slot;
            for (let i = 0; i < nx; i++) {
              const weight = weights[firstSlot + i * slots] / WHOLE;
              const f = fineRow + wrap(xs[i] + (middle & 1), width);
              const c = coarseRow + wrap(i + (corner & 1), nx);
              if (restricts) coarse[c] = add(coarse[c], mul(weight, fine[f]));
              else fine[f] = add(fine[f], mul(weight, coarse[c]));
            }
          }
        }
      }
    },
);

/** Restriction by Pᵀ, and prolongation by P that replaces the fine values, adds to them, or adds to another vector's. */
export function createTransfers(
  scope: Scope,
  precision: Precision,
  shape: Shape,
  coarsening: Coarsening,
  weights: Vector,
) {
  const [STEP_X, STEP_Y, STEP_Z] = coarsening.step;
  const { size, pitch } = shape;
  const mostRows = isTiled(scope, coarsening.dimensions) ? 1 : undefined;
  const threads = march(scope, coarsening.coarseSize, 1, mostRows);
  const params = { STEP_X, STEP_Y, STEP_Z, size, pitch, ...coarsening, ...threads };
  const prepare = (restricts: boolean, adds: boolean, MOVES = false) => {
    const kernel = { shader: restricts ? restrictShader : prolongShader, cpu, updates: adds ? ['fine' as const] : [] };
    const launch = scope.kernel(kernel, precision, { ...params, restricts, adds, MOVES });
    return (fine: Vector, coarse: Vector, source?: Vector) => launch({ weights, fine, coarse, source });
  };
  return {
    restrict: prepare(true, false),
    prepareProlong: (adds: boolean, moves: boolean) => prepare(false, adds && !moves, adds && moves),
  };
}
