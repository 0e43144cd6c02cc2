// Between two BoxGrids: linear interpolation, its transpose, and cubic interpolation.
import interpolateShader from '../../../shaders/grid/geometric-multigrid/interpolate.wgsl';
import prolongShader from '../../../shaders/grid/geometric-multigrid/prolong.wgsl';
import restrictShader from '../../../shaders/grid/geometric-multigrid/restrict.wgsl';
import { defineKernel, type Buffers } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
import { accumulateLoop } from '../../vectors/kernels.js';
import { innerPrecision } from '../../base/precision.js';
import type { Coarsening } from '../constant-stencil/box-grid.js';
import { transferLoops } from './transfer-loops.js';
import { transferParams, type TransferParams } from './transfer-params.js';

/** Threads that march down `height` coarse rows, in each of `planes` planes. */
function tiled(tuning: Tuning, strips: number, height: number, planes: number) {
  const rows = shareOf(tuning, strips * height * planes, tuning.rows / 2);
  const bands = Math.ceil(height / rows);
  return { threads: strips * bands * planes, strips, bands, rows };
}

export function restrictParams(tuning: Tuning, coarsening: Coarsening) {
  const p = transferParams(coarsening);
  return { ...p, ...tiled(tuning, p.coarseRowGroups, p.coarseSize[1], p.coarseSize[2]), OPENS: false };
}

export function prolongParams(tuning: Tuning, coarsening: Coarsening, adds: boolean) {
  const p = transferParams(coarsening);
  return { ...p, ...tiled(tuning, p.rowGroups, p.coarseSize[1] - 1, p.size[2]), ADDS: adds };
}

export const restrictKernel = defineKernel<'fine' | 'coarse' | 'b', TransferParams & { OPENS: boolean }>({
  shader: restrictShader,
  cpu:
    (precision) =>
    ({ fine, coarse }, p) =>
      transferLoops(precision).restrict(p, fine, coarse.fill(0)),
});

type ProlongParams = TransferParams & { ADDS: boolean };

export const prolongKernel = defineKernel<'coarse' | 'fine', ProlongParams>({
  shader: prolongShader,
  updates: ['fine'],
  cpu:
    (precision) =>
    ({ coarse, fine }, p) =>
      transferLoops(precision).prolong(p, coarse, p.ADDS ? fine : fine.fill(0)),
});

export const interpolateKernel = defineKernel({
  shader: interpolateShader,
  updates: ['fine'],
  cpu:
    (precision) =>
    ({ coarse, fine }: Buffers<'coarse' | 'fine'>, p: ProlongParams) => {
      const change = p.ADDS ? new (precision === 'f64' ? Float64Array : Float32Array)(fine.length) : fine.fill(0);
      transferLoops(innerPrecision(precision)).interpolate(p, coarse, change);
      if (p.ADDS) accumulateLoop(precision)(fine, change, new Float32Array(1), fine.length);
    },
});
