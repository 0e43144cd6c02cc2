// Geometric multigrid for a constant stencil. It stores no operator: each level is a handful of constants.
import type { Scope, Vector } from '../../backend/backend.js';
import { CYCLE_CONTRACTION, type Hierarchy, type MultigridSettings } from '../../methods/multigrid/hierarchy.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import { coarsen, lengthOf, unknownsOf, type BoxGrid, type Coarsening } from '../constant-stencil/box-grid.js';
import { DIRECT_UNKNOWNS, prepareCoarsest } from './coarsest.js';
import { createAccumulatingLevel, createLevel, prepareNested, type LevelPlan } from './levels.js';
import { levelAboveSmall, prepareSmallLevels } from './small-levels-kernels.js';
import { chooseSmoothing } from './smoother.js';

/** With `accumulates`, the hierarchy is for multigrid as the solver; otherwise for a preconditioner. */
export function createGeometricHierarchy(
  scope: Scope,
  grid: BoxGrid,
  precision: Precision,
  settings: MultigridSettings,
  accumulates: boolean,
): Hierarchy {
  const inner = innerPrecision(precision);
  const smoothing = chooseSmoothing(settings, grid.size[2] > 1);
  const nested = settings.cycle === 'full';
  const coarsenings: Coarsening[] = [];
  let coarsest = grid;
  while (unknownsOf(coarsest) > DIRECT_UNKNOWNS && coarsenings.length + 1 < (settings.levels ?? Infinity)) {
    coarsenings.push(coarsen(coarsest));
    coarsest = coarsenings.at(-1)!.coarse;
  }

  const above = levelAboveSmall(scope, grid, coarsenings, smoothing);
  const large = above < 0 ? coarsenings : coarsenings.slice(0, above + 1);

  // Levels are built finest first, so the first to ask for the scratch is the largest.
  let spare: Vector | undefined;
  const plans = large.map((coarsening): LevelPlan => ({
    scope,
    precision,
    coarsening,
    smoothing,
    coarseR: scope.vector(inner, lengthOf(coarsening.coarse)),
    coarseE: scope.vector(inner, lengthOf(coarsening.coarse)),
    spare: () => (spare ??= scope.vector(inner, lengthOf(coarsening.fine))),
  }));
  const accumulating = accumulates && plans.length > 0 ? createAccumulatingLevel(plans[0]) : undefined;
  const visitsAt = (depth: number) =>
    depth > 0
      ? { fresh: true, again: settings.cycle !== 'V', ownsR: true }
      : { fresh: !accumulates, again: !accumulates && nested, ownsR: false };
  const transfers = nested ? plans.map((plan, depth) => prepareNested(plan, accumulates && depth === 0)) : [];
  const levels = plans.map((plan, depth) => ({
    ...createLevel(plan, visitsAt(depth)),
    nested: transfers[depth]?.legs,
  }));
  const { smoother, preSmooth, postSmooth } = smoothing;
  const usual = smoother === 'gauss-seidel' && preSmooth > 0 && postSmooth > 0 && settings.omega === undefined;
  return {
    precision: inner,
    levels,
    accumulating: accumulating && { ...accumulating, ...transfers[0]?.accumulating },
    solveCoarsest:
      above < 0
        ? prepareCoarsest(scope, inner, coarsest)
        : prepareSmallLevels(scope, coarsenings, above, smoothing, settings.cycle),
    symmetric: false,
    contraction: usual && settings.levels === undefined ? CYCLE_CONTRACTION : undefined,
    cyclesPerDigit: usual ? 1.25 : undefined,
  };
}
