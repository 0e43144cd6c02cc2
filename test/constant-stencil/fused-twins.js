// The fused legs with twins made of the separate steps, which is what the CPU runs in their place.
import * as fused from '../../src/grid/geometric-multigrid/fused-kernels.js';
import { halfSweepKernel, residualKernel, RESIDUAL_OUTPUT } from '../../src/grid/constant-stencil/stencil-kernels.js';
import { prolongKernel, restrictKernel } from '../../src/grid/geometric-multigrid/transfer-kernels.js';
import { accumulateKernel } from '../../src/vectors/kernels.js';

function sweep(p, r, x, fromZero) {
  for (const colour of [0, 1]) halfSweepKernel.cpu('f32')({ b: r, x }, { ...p, colour, KNOWN: fromZero ? colour : 2 });
  return x;
}

export const descendKernel = {
  ...fused.descendKernel,
  cpu:
    () =>
    ({ r, coarse }, p) => {
      const fine = r.slice();
      const params = { ...p, OUTPUT: RESIDUAL_OUTPUT.inPlace, MEASURES: false };
      residualKernel.cpu('f32')({ x: sweep(p, r, r.slice(), true), narrow: fine }, params, 1);
      restrictKernel.cpu('f32')({ fine, coarse }, p);
    },
};

export const ascendKernel = {
  ...fused.ascendKernel,
  cpu:
    (precision) =>
    ({ r, coarse, e, peaks }, p) => {
      const fine = sweep(p, r, r.slice(), true);
      prolongKernel.cpu('f32')({ coarse, fine }, { ...p, ADDS: true });
      sweep(p, r, fine, false);
      if (!p.ADDS) return e.set(fine);
      accumulateKernel.cpu(precision)({ narrow: fine, x: e, peaks }, { groups: e.length / 4, NARROW: true });
    },
};
