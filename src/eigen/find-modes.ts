import { uncheckedBackendFor, type Context } from '../backend/context.js';
import { checkCapacity } from '../backend/capacity.js';
import { bytesPerValue, type Backend } from '../backend/backend.js';
import { gridOf } from '../discretisation/discretise.js';
import type { PoissonProblem } from '../discretisation/types.js';
import { meshPencil } from '../mesh/assemble.js';
import { isMeshProblem } from '../mesh/description.js';
import type { MeshProblem } from '../mesh/types.js';
import { isUnknown } from '../plate/body.js';
import { describePlate, isPlateProblem } from '../plate/description.js';
import { platePencil } from '../plate/pencil.js';
import { rigidMotions } from '../plate/rigid-motions.js';
import type { PlateProblem } from '../plate/types.js';
import { assembledPencil } from './assembled-pencil.js';
import { deliver, opener } from './deliver.js';
import { gridPencil } from './grid-pencil.js';
import { findLeast } from './least.js';
import { checkCount, checkSearch, sampleDensity } from './options.js';
import type { Posed } from './pencil.js';
import { panelsFor } from './space.js';
import { findNearest } from './transformed.js';
import type { ModeOptions, Modes } from './types.js';
import type { Search } from './workshop.js';

/**
 * Finds the least eigenvalues λ = ω² of A·u = λ·density·u, or those nearest to `near`, on a grid, a plate or a mesh, with
 * every boundary value 0. A mode covers the whole grid or all the mesh's nodes, and has ∫density·u² = 1.
 *
 * @example
 * const { values, vectors } = await findModes(context, { grid: { size: [257, 257] } }, { count: 10 });
 */
export async function findModes(
  context: Context,
  problem: PoissonProblem | PlateProblem | MeshProblem,
  options: ModeOptions,
): Promise<Modes> {
  const search = checkSearch(options, ['density']);
  const backend = uncheckedBackendFor(context, search.precision);
  const posed = isMeshProblem(problem)
    ? poseMesh(problem, options.density)
    : isPlateProblem(problem)
      ? posePlate(problem, options.density)
      : poseGrid(backend, problem, search, options.density);
  checkCount(search.count, posed.pencil.unknowns);
  const open = opener(context, posed, search);
  // No eigenvalue is negative, so those nearest to 0 are the least.
  const near = (options.near ?? 0) / posed.unit;
  if (near <= 0) {
    const found = await findLeast(posed.pencil, search, open);
    found.values.fill(0, 0, posed.zeros ?? 0);
    return deliver(found, posed, search, 'lobpcg');
  }
  const found = await open('wide', (workshop) =>
    findNearest(workshop, search, { symmetric: true, plain: false }, near),
  );
  return deliver(found, posed, search, 'lanczos');
}

/** A grid that is too large is refused before any field is sampled. */
function poseGrid(backend: Backend, problem: PoissonProblem, { count, precision }: Search, density: unknown): Posed {
  const { size, dimensions, points } = gridOf(problem);
  const bytes = 4 * panelsFor(count) * bytesPerValue(precision);
  if (count <= points)
    checkCapacity(backend, size.slice(0, dimensions), (size) => size.reduce((all, n) => all * n, bytes));
  return gridPencil(problem, density);
}

function poseMesh(problem: MeshProblem, density: unknown): Posed {
  const { zeros, ...assembled } = meshPencil(problem, density);
  return { ...assembledPencil(assembled), zeros };
}

function posePlate(problem: PlateProblem, field: unknown): Posed {
  const plate = describePlate(problem);
  const { density } = sampleDensity(plate.grid, field, (index) => isUnknown(plate.body(), index));
  const posed = assembledPencil(platePencil(plate, density));
  return { ...posed, zeros: rigidMotions(plate).length };
}
