import type { Scope } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Discretisation } from '../../discretisation/discretisation.js';
import type { NullSpace } from '../../solver/system.js';
import { prepareMeans } from './means.js';
import { reportShiftKernel } from './region-kernels.js';

const doNothing = () => {};
export const REGULAR: NullSpace = { singular: false, shiftRhs: doNothing, removeMean: doNothing, project: doNothing };

/** Wherever other values could make a region singular, it prepares its kernels, so that `update` compiles none. */
export function createNullSpace(scope: Scope, problem: Discretisation, precision: Precision): NullSpace {
  if (problem.grounded) return REGULAR;
  const regions = problem.regions();
  const { rowScale, weights } = problem.stencil();
  const means = prepareMeans(scope, precision, regions, rowScale, weights);
  const { volumes } = means;
  const [earlier, totals] = [means.newTotals(), means.newTotals()];
  const shift = means.prepare({ byVolume: false }, earlier);
  const shiftAgain = means.prepare({ byVolume: false }, totals, earlier);
  const removeMean = means.prepare({ byVolume: true }, totals);
  const report = scope.kernel(reportShiftKernel, precision, { threads: 64, regions: regions.count });
  if (regions.count === 0) return REGULAR;
  return {
    singular: true,
    shiftRhs({ b, state }) {
      // The first shift's rounding error may be large beside what it leaves, so a second one takes that out.
      shift(b);
      shiftAgain(b);
      report({ volumes, totals, earlier, state });
    },
    removeMean,
    project: shift,
  };
}
