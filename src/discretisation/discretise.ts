import { unsupported } from '../base/errors.js';
import { lazy } from '../base/lazy.js';
import { hasBuffers, type Description } from './description.js';
import type { Discretisation, HeldValues } from './discretisation.js';
import { rangeOf, sumOf, type Samples } from './field.js';
import { FiniteVolumes } from './finite-volumes.js';
import { planHeldValues } from './held-values.js';
import { findSingularRegions } from './regions.js';
import { buildStencil, findUnknowns } from './stencil.js';

export { describeProblem, gridOf, reviseProblem, type Description } from './description.js';

const mean = (samples: Samples) =>
  typeof samples === 'number' ? samples : samples.reduce((sum, value) => sum + value / samples.length, 0);

function irregularityOf({ grid, coefficient, reaction, fixed, solid, shapes }: Description): string | undefined {
  if (shapes) return 'shapes';
  if (grid.cylindrical) return 'cylindrical coordinates';
  if (solid) return 'solid points';
  if (fixed) return 'fixed points';
  if (typeof coefficient !== 'number') return 'a varying coefficient';
  return typeof reaction === 'number' ? undefined : 'a varying reaction';
}

/** Without masks or varying materials, it costs only as much as the boundary until `stencil` is asked for. */
export function discretise(description: Description): Discretisation {
  if (description.sides[0].type === 'open') {
    throw unsupported('Only createPoissonSolver takes an open boundary. Give the sides another condition.');
  }
  if (hasBuffers(description)) {
    throw unsupported(
      'This needs every field on the host, but one is a GPUBuffer. Give a number, an array or a function.',
    );
  }
  const problem = { ...description, reaction: sumOf(description.reaction, description.extraReaction) };
  const { grid, sides, coefficient, reaction } = problem;
  const volumes = new FiniteVolumes(problem);
  const { where, solid } = volumes;
  const masked = Boolean(where ?? solid);
  const range = lazy(() => rangeOf(coefficient));
  const typical = lazy(() => mean(coefficient));
  const nearestBox = lazy(() => volumes.box(typical(), mean(reaction)));
  const irregularity = irregularityOf(problem);
  const box = irregularity ? undefined : nearestBox();
  const heldNodes = grid.centering === 'node' && sides.every(({ type }) => type === 'dirichlet');
  const grounded = !solid && sides.some(({ type }) => type === 'dirichlet');
  const unknowns = lazy(() => findUnknowns(volumes));
  const stencil = lazy(() => buildStencil(volumes, unknowns().rowScale));
  const plan = planHeldValues(volumes);
  const operator: Omit<Discretisation, keyof HeldValues> = {
    grid,
    sides: grid.domain.map((_, axis) => [sides[2 * axis].type, sides[2 * axis + 1].type]),
    unknowns: masked ? unknowns().count : volumes.free.reduce((count, [first, end]) => count * (end - first), 1),
    cuts: problem.shapes?.cuts,
    unit: volumes.unit,
    box,
    irregularity,
    contrast: () => range().most / range().least,
    weakness: () => typical() / range().least,
    nearestBox,
    constantStencil: box !== undefined && grid.dimensions > 1 && heldNodes,
    grounded,
    room: plan.room,
    withValues: (values) => ({ ...operator, ...plan.evaluate(values) }),
    stencil,
    regions: lazy(() => (grounded ? { count: 0, labels: new Uint32Array() } : findSingularRegions(grid, stencil()))),
  };
  return operator.withValues(problem);
}
