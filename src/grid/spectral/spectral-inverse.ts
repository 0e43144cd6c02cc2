import type { Scope, Vector } from '../../backend/backend.js';
import { flat } from '../../vectors/flat.js';
import type { Preconditioner } from '../../methods/operator.js';
import { UNIT_ROUNDOFF, type Precision } from '../../base/precision.js';
import type { Box, Discretisation } from '../../discretisation/discretisation.js';
import { boxAxes } from './box-axes.js';
import { maskKernel } from './mask-kernels.js';
import { createModalSolve } from './modal-solve.js';

/** What keeps method 'fft' from solving the problem exactly, such as "a Robin side"; undefined if nothing. */
export function spectralObstacle({ sides, irregularity }: Discretisation): string | undefined {
  return irregularity ?? (sides.flat().includes('robin') ? 'a Robin side' : undefined);
}

/**
 * Whether refining a direct solve in this precision does more good than harm. The residual of a rounded solution is
 * about ε·max|x|, and its own rounding, averaged over the unknowns, is divided by the lowest eigenvalue. That matters
 * in a very long box, and in an insulated one with a tiny reaction.
 */
export function benefitsFromRefinement(
  { grid, sides, nearestBox, unknowns }: Discretisation,
  precision: Precision,
): boolean {
  const { conductance, reaction } = nearestBox();
  const axes = boxAxes(grid, sides);
  const along = (mode: number) =>
    axes.map(({ count, eigenvalue }, axis) => (mode < count ? conductance[axis] * eigenvalue(mode) : Infinity));
  const lowest = along(0).reduce((sum, eigenvalue) => sum + eigenvalue, reaction) || Math.min(...along(1));
  return !(lowest * Math.sqrt(unknowns) < 64 * UNIT_ROUNDOFF[precision]);
}

/**
 * An eigenvalue for the constant, which may be 0 for the box although the problem leaks. The mean leak is the
 * constant's Rayleigh quotient. Where that is large the problem is held firmly, and the box's next eigenvalue is nearer.
 */
function constantModeOf(problem: Discretisation, { conductance, reaction }: Box): number {
  const meanLeak = problem.stencil().leak.reduce((sum, leak) => sum + leak, 0) / Math.max(1, problem.unknowns);
  const lowest = problem.grid.size.map((n, axis) => (n > 1 ? conductance[axis] * (Math.PI / n) ** 2 : Infinity));
  return Math.max(reaction, Math.min(meanLeak, ...lowest));
}

/** The inverse of the problem's box, or of its nearest box. `rowScale` is the operator's, if it has one. */
export function createSpectralInverse(
  scope: Scope,
  problem: Discretisation,
  precision: Precision,
  rowScale?: Vector,
): Preconditioner {
  const { grid, sides } = problem;
  const exact = !spectralObstacle(problem);
  const box = problem.box ?? problem.nearestBox();
  const constantMode = exact ? box.reaction : constantModeOf(problem, box);
  const solve = createModalSolve(scope, grid, precision, { ...box, sides, constantMode });
  const mask = !problem.box && rowScale && scope.kernel(maskKernel, precision, flat(scope, grid.length));
  return {
    name: 'fft',
    precision,
    strong: exact,
    symmetric: true,
    inPlace: true,
    apply(r, z) {
      solve(r, z);
      if (mask) mask({ z, rowScale });
    },
  };
}
