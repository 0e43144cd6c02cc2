import maskShader from '../../../shaders/spectral/mask.wgsl';
import type { Backend, Scope, Vector } from '../../backend/backend.js';
import { defineKernel, type Buffers } from '../../backend/kernel.js';
import { planTransform } from '../../fft/plan.js';
import { radicesFor } from '../../fft/radices.js';
import { symmetryOf } from '../../fft/symmetry.js';
import { flat, rowScaleAt, type Flat } from '../../kernels/flat.js';
import type { Preconditioner } from '../../methods/operator.js';
import { UNIT_ROUNDOFF, type Precision } from '../../precision.js';
import type { Box, Discretisation } from '../../problem/discretisation.js';
import { boxAxes } from './box-axes.js';
import { createModalSolve } from './modal-solve.js';

const maskKernel = defineKernel({
  shader: maskShader,
  updates: ['z'],
  cpu:
    () =>
    ({ z, rowScale }: Buffers<'z' | 'rowScale'>, { groups }: Flat) => {
      for (let i = 0; i < 4 * groups; i++) if (!rowScaleAt(rowScale, i)) z[i] = 0;
    },
});

/** What keeps method 'fft' from solving the problem exactly, such as "a Robin side"; undefined if nothing. */
export function spectralObstacle({ sides, irregularity }: Discretisation): string | undefined {
  return irregularity ?? (sides.flat().includes('robin') ? 'a Robin side' : undefined);
}

/** The work of one application, in passes over a vector: about 9 in 2D, or 50 and more where an axis needs Bluestein. */
export function spectralCost(backend: Backend, { grid, sides }: Discretisation, precision: Precision): number {
  const costs = boxAxes(grid, sides).map(({ kind, count }) => {
    const { stages, chirped } = planTransform(symmetryOf(kind, count), radicesFor(backend, precision));
    return 2 * stages.length * (chirped ? (2 * stages[0].size) / count : 1);
  });
  return costs.slice(0, grid.dimensions).reduce((sum, cost) => sum + cost, 1);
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
    passes: solve.passes + 1,
    apply(r, z) {
      solve(r, z);
      if (mask) mask({ z, rowScale });
    },
  };
}
