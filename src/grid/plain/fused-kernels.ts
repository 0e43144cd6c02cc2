// The two legs of the default 2D cycle, each as one kernel. Their twins are the separate steps, one after another.
import ascendShader from '../../../shaders/plain/ascend.wgsl';
import descendShader from '../../../shaders/plain/descend.wgsl';
import { defineKernel, type Buffers, type Data } from '../../backend/kernel.js';
import { shareOf, type Tuning } from '../../backend/tuning.js';
import { accumulateKernel } from '../../kernels/vector.js';
import { innerPrecision, type Precision } from '../../precision.js';
import type { Coarsening } from './box-grid.js';
import { halfSweepKernel, marchParams, residualKernel, RESIDUAL_OUTPUT } from './stencil-kernels.js';
import { prolongKernel, restrictKernel, restrictParams } from './transfer-kernels.js';

export function fusedParams(tuning: Tuning, coarsening: Coarsening, omega: number) {
  const [nx, ny] = coarsening.fine.size;
  const strips = Math.ceil((nx - 1) / 8);
  const pairs = Math.ceil((ny - 2) / 2);
  // Each thread runs three pairs of rows before its first result, so it is not worth giving it fewer than two.
  const rows = shareOf(tuning, 4 * strips * pairs, tuning.rows, 2);
  const threads = strips * Math.ceil(pairs / rows);
  return {
    ...marchParams(tuning, coarsening.fine, omega),
    ...restrictParams(coarsening),
    omega,
    threads,
    strips,
    rows,
  };
}

type FusedParams = ReturnType<typeof fusedParams>;

function sweep(precision: Precision, p: FusedParams, r: Data, x: Data, fromZero: boolean): Data {
  for (const colour of [0, 1]) {
    halfSweepKernel.cpu(precision)({ b: r, x }, { ...p, colour, KNOWN: fromZero ? colour : 2 }, 1);
  }
  return x;
}

export const descendKernel = defineKernel({
  shader: descendShader,
  cpu:
    (precision) =>
    ({ r, coarse }: Buffers<'r' | 'coarse'>, p: FusedParams) => {
      const fine = r.slice();
      const buffers = { x: sweep(precision, p, r, r.slice(), true), narrow: fine } as Buffers<string>;
      residualKernel.cpu(precision)(buffers, { ...p, OUTPUT: RESIDUAL_OUTPUT.inPlace, MEASURES: false }, 1);
      restrictKernel.cpu(precision)({ fine, coarse }, p, 1);
    },
});

export const ascendKernel = defineKernel({
  shader: ascendShader,
  cpu:
    (precision) =>
    ({ r, coarse, e, peaks }: Buffers<'r' | 'coarse' | 'e' | 'peaks'>, p: FusedParams & { ADDS: boolean }) => {
      const inner = innerPrecision(precision);
      const fine = sweep(inner, p, r, r.slice(), true);
      prolongKernel.cpu(inner)({ coarse, fine }, { ...p, ADDS: true }, 1);
      sweep(inner, p, r, fine, false);
      if (!p.ADDS) return e.set(fine);
      const flat = { threads: 1, span: 1, groups: e.length / 4, NARROW: true, REPLACE: false };
      accumulateKernel.cpu(precision)({ wide: fine, narrow: fine, x: e, peaks }, flat, 1);
    },
});
