import type { PoissonProblem } from '../discretisation/types.js';
import type { GridSolver } from '../solver/types.js';
// A bundle has its modules in this order, which keeps like code together: see docs/architecture.md.
import { checkPoissonOptions, type PoissonOptions, type PoissonSettings } from './options.js';
import { quantitiesOf } from '../solver/quantities.js';
import { createSolver } from '../solver/create-solver.js';
import { largestHierarchyBuffer } from './black-box-multigrid/hierarchy.js';
import { bytesPerValue } from '../backend/backend.js';
import { checkCapacity } from '../backend/capacity.js';
import { uncheckedBackendFor, type Context } from '../backend/context.js';
import { checkBoundary } from '../discretisation/boundary.js';
import { describeProblem, gridOf } from '../discretisation/discretise.js';
import { givesMaterial, gridBlueprint } from './blueprint.js';

/**
 * Prepares to solve −∇·(k∇u) + c·u = f on a grid: it compiles and allocates once, for any number of solves.
 *
 * @example
 * const solver = await createPoissonSolver(context, { grid: { size: [1025, 1025] } });
 * const { solution, converged } = await solver.solve((x, y) => Math.sin(3 * x) * y);
 */
export async function createPoissonSolver(
  context: Context,
  problem: PoissonProblem,
  options?: PoissonOptions,
): Promise<GridSolver> {
  const settings = checkPoissonOptions(options);
  const backend = uncheckedBackendFor(context, settings.precision);
  const { size, dimensions } = gridOf(problem);
  const blackBox = needsBlackBox(problem, settings);
  checkCapacity(backend, size.slice(0, dimensions), (size) => {
    const grid = gridOf({ ...problem, grid: { ...problem.grid, size } });
    const vector = grid.length * bytesPerValue(settings.precision);
    return Math.max(vector, blackBox ? largestHierarchyBuffer(grid, settings.precision) : 0);
  });
  return createSolver(context, gridBlueprint(describeProblem(problem), settings, givesMaterial(problem)), quantitiesOf);
}

/** What the set-up will choose, told before any field is sampled: a grid that is too large may be too large for that. */
function needsBlackBox(problem: PoissonProblem, { method, preconditioner, multigrid }: PoissonSettings): boolean {
  const { dimensions, centering, cylindrical } = gridOf(problem);
  const { boundary, coefficient, reaction, fixed, solid } = problem;
  const types = checkBoundary(dimensions, boundary).map(({ type }) => type);
  const varies = [coefficient, reaction].some((field) => typeof field === 'object' || typeof field === 'function');
  const isBox = !varies && fixed === undefined && solid === undefined && !cylindrical && !problem.shapes?.length;
  if (isBox && dimensions > 1 && centering === 'node' && types.every((type) => type === 'dirichlet')) return false;
  if (method !== 'auto') return method === 'multigrid' || preconditioner === 'multigrid';
  return !isBox || types.includes('robin') || multigrid !== undefined;
}
