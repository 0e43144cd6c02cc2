// The two legs of the default 2D cycle, each as one kernel. The CPU runs the separate steps instead.
import ascendShader from '../../../shaders/grid/geometric-multigrid/ascend.wgsl';
import descendShader from '../../../shaders/grid/geometric-multigrid/descend.wgsl';
import { defineKernel } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
import type { Coarsening } from '../constant-stencil/box-grid.js';
import { marchParams } from '../constant-stencil/stencil-kernels.js';
import { transferParams } from './transfer-params.js';

export function fusedParams(tuning: Tuning, coarsening: Coarsening, omega: number) {
  const [nx, ny] = coarsening.fine.size;
  const strips = Math.ceil((nx - 1) / 8);
  const pairs = Math.ceil((ny - 2) / 2);
  // Each thread runs three pairs of rows before its first result, so it is not worth giving it fewer than two.
  const rows = shareOf(tuning, 4 * strips * pairs, tuning.rows, 2);
  const threads = strips * Math.ceil(pairs / rows);
  return {
    ...marchParams(tuning, coarsening.fine, omega),
    ...transferParams(coarsening),
    omega,
    threads,
    strips,
    rows,
  };
}

type FusedParams = ReturnType<typeof fusedParams>;

export const descendKernel = defineKernel<'r' | 'coarse', FusedParams>({ shader: descendShader });

export const ascendKernel = defineKernel<'r' | 'coarse' | 'e' | 'peaks', FusedParams & { ADDS: boolean }>({
  shader: ascendShader,
});
