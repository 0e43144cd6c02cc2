// The two legs of a level in the tiled shape, each as one kernel. The CPU runs the separate steps instead.
import ascendShader from '../../../shaders/grid/geometric-multigrid/ascend-tile.wgsl';
import descendShader from '../../../shaders/grid/geometric-multigrid/descend-tile.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel } from '../../backend/kernel.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import type { Lane } from '../../vectors/lane.js';
import { lengthOf, type Coarsening } from '../constant-stencil/box-grid.js';
import { volumeOf } from '../grid-matrix.js';
import { isTiled, lanesOf, levelRecord } from './tiled-shape.js';
import type { Smoothing } from './smoother.js';

type TileParams = ReturnType<typeof tileParams> &
  Record<'before' | 'after', number> &
  Record<'starts' | 'stores' | 'adds', boolean>;

const descendKernel = defineKernel<'level' | 'r' | 'start' | 'coarse' | 'smoothed', TileParams>({
  shader: descendShader,
});
const ascendKernel = defineKernel<'level' | 'r' | 'start' | 'coarse' | 'e' | 'peaks', TileParams>({
  shader: ascendShader,
});

/** About 16 values a thread. Both fit in the 16 KiB that every device has, and leave room for several on a core. */
const WORKGROUP_2D = { window: [41, 25, 1], lanes: 64 };
const WORKGROUP_3D = { window: [17, 15, 15], lanes: 256 };

export interface TilePlan {
  scope: Scope;
  /** The solver's precision. */
  precision: Precision;
  coarsening: Coarsening;
  smoothing: Smoothing;
  coarseR: Vector;
  coarseE: Vector;
}

/** Each sweep widens the halo by two. Beyond these counts it would leave too little of the window to the tile. */
export function takesTiles({ scope, coarsening: { fine }, smoothing }: TilePlan): boolean {
  const sweeps = Math.max(smoothing.preSmooth + 1, smoothing.postSmooth);
  return isTiled(scope, fine, smoothing) && sweeps <= (fine.size[2] > 1 ? 2 : 3);
}

function tileParams({ scope, coarsening }: TilePlan, halo: number, ownedOf: (span: number) => number) {
  const { size } = coarsening.fine;
  const { window, lanes } = size[2] > 1 ? WORKGROUP_3D : WORKGROUP_2D;
  const [WIDTH, HEIGHT, DEPTH] = window;
  const owned = window.map((span) => (span > 1 ? ownedOf(span - 2 * halo) : 1));
  const tiles = size.map((n, axis) => Math.ceil(Math.max(1, n - 1) / owned[axis]));
  const LANES = lanesOf(scope, lanes);
  return { threads: LANES * volumeOf(tiles), owned, halo, tiles, LANES, WIDTH, HEIGHT, DEPTH, THREE_D: DEPTH > 1 };
}

/** With `adds`, the legs serve an AccumulatingLevel. */
export function prepareTiles(plan: TilePlan, adds = false) {
  const { scope, precision, coarsening, smoothing, coarseR, coarseE } = plan;
  const inner = innerPrecision(precision);
  const level = scope.upload('u32', levelRecord(coarsening, smoothing.omega));
  const [before, after] = [2 * smoothing.preSmooth, 2 * smoothing.postSmooth];
  let kept: Vector | undefined;

  /** The legs of a visit from zero, or with `starts` from the given e. */
  return (starts: boolean) => {
    // While the halo is thin, sweeping from zero again costs less than a vector written and read.
    const stores = starts || coarsening.fine.size[2] > 1 || before + after > 4;
    const smoothed = stores ? (kept ??= scope.vector(inner, lengthOf(coarsening.fine))) : undefined;
    const repeated = stores ? 0 : before;
    const common = { after, stores, adds };
    const down = scope.kernel(descendKernel, inner, {
      // A tile has an even span, so that it ends between coarse points and needs one layer less of halo there.
      ...tileParams(plan, 1 + Math.max(1, before + Number(starts)), (span) => span + 1),
      ...common,
      before,
      starts,
    });
    const up = scope.kernel(adds ? { ...ascendKernel, updates: ['e'] } : ascendKernel, adds ? precision : inner, {
      ...tileParams(plan, after + Math.max(0, repeated - 1), (span) => span),
      ...common,
      before: repeated,
      starts: stores,
    });
    return {
      descend: (r: Vector, e?: Vector) => down({ level, r, start: starts ? e : undefined, coarse: coarseR, smoothed }),
      ascend: (r: Vector, e: Vector) => up({ level, r, start: smoothed, coarse: coarseE, e }),
      ascendInto: (r: Vector, { x, peaks }: Lane) => up({ level, r, start: smoothed, coarse: coarseE, e: x, peaks }),
    };
  };
}
