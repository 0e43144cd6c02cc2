import { isGpuBuffer } from '../backend/backend.js';
import { backendFor, type Context } from '../backend/context.js';
import { checkOptions, checkSupervision, isArrayLike, show } from '../base/checks.js';
import { GridsolveError, invalidInput } from '../base/errors.js';
import { Lifetime } from '../base/lifetime.js';
import { checkPrecision } from '../base/precision.js';
import { sampleField } from '../discretisation/field.js';
import { fetchValues } from '../solver/buffers.js';
import { createSolver } from '../solver/create-solver.js';
import type { Blueprint } from '../solver/system.js';
import { plateBlueprint, type PlateSetUp } from './blueprint.js';
import { describePlate, revisePlate, type Plate } from './description.js';
import { computeMoments } from './moments.js';
import { computeReactions } from './reactions.js';
import { Residence } from './residence.js';
import { computeShears } from './shears.js';
import type { PlateOptions, PlateProblem, PlateSolver } from './types.js';

/** An update on its way through the driver's queue, which leaves in it the plate that it led to. */
interface Revision {
  changes: unknown;
  plate?: Plate;
}

/**
 * Prepares a direct solver for a thin (Kirchhoff) plate, with any edges, columns, walls, holes and thickness.
 *
 * @example
 * const plate = await createPlateSolver(context, {
 *   grid: { size: [129, 129] },
 *   edges: { xMin: 'clamped', xMax: 'free', yMin: 'free', yMax: 'free' },
 *   rigidity: { youngsModulus: 210e9, poissonRatio: 0.3, thickness: 0.01 },
 *   supports: [{ x: 0.9, y: 0.5 }],
 * });
 * const { solution } = await plate.solve(5000);
 * const { xx, yy, xy } = await plate.moments(solution);
 */
export async function createPlateSolver(
  context: Context,
  problem: PlateProblem,
  options: PlateOptions = {},
): Promise<PlateSolver> {
  checkOptions('options', options, ['precision', 'signal', 'onProgress']);
  checkSupervision(options);
  const { signal, onProgress } = options;
  const precision = checkPrecision(options.precision);
  let plate = describePlate(problem);
  const { grid } = plate;
  const backend = await backendFor(context, precision);
  const lifetime = new Lifetime(backend.lifetime);
  const residence = new Residence(backend);
  const setUp: PlateSetUp = { residence, signal, onProgress };
  const pending = new Set<Revision>();

  const blueprintOf = (own: Plate): Blueprint => ({
    ...plateBlueprint(own, precision, setUp),
    revise(given) {
      const revision = given as Revision;
      return blueprintOf((revision.plate = revisePlate(own, revision.changes)));
    },
  });
  const end = () => {
    lifetime.end(new GridsolveError('destroyed', 'The solver was destroyed. Create a new one.'));
    residence.close();
  };
  const solver = await createSolver(context, blueprintOf(plate)).catch((error: unknown) => {
    end();
    throw error;
  });
  const { update, destroy } = solver;
  // They are for the creation alone.
  setUp.signal = setUp.onProgress = undefined;

  async function valuesOf(name: string, field: unknown) {
    lifetime.check();
    const fetched =
      isGpuBuffer(field) && lifetime.race(fetchValues(backend, backend.wrap(name, field, precision, grid.points)));
    return sampleField(grid, name, fetched ? await fetched : field);
  }

  async function deflectionOf(method: string, solution: unknown) {
    lifetime.check();
    if (isGpuBuffer(solution) || isArrayLike(solution))
      return (await valuesOf('solution', solution)) as ArrayLike<number>;
    throw invalidInput(`${method} needs a solve's solution, as an array or a GPUBuffer, but got ${show(solution)}.`);
  }

  const plateSolver: PlateSolver = Object.assign(solver, {
    moments: async (solution: unknown) => computeMoments(plate, await deflectionOf('moments', solution), precision),
    shears: async (solution: unknown) => computeShears(plate, await deflectionOf('shears', solution), precision),
    async reactions(solution: unknown, load: unknown) {
      const own = plate;
      const [w, q] = await Promise.all([deflectionOf('reactions', solution), valuesOf('load', load)]);
      return computeReactions(own, w, q, precision);
    },
    async update(changes: unknown) {
      const revision: Revision = { changes };
      pending.add(revision);
      try {
        await update(revision as object);
        plate = revision.plate!;
      } finally {
        pending.delete(revision);
        residence.keepOnly([plate, ...[...pending].flatMap((later) => later.plate ?? [])]);
      }
    },
    destroy() {
      end();
      destroy();
    },
  });
  if (signal?.aborted) plateSolver.destroy();
  signal?.throwIfAborted();
  return plateSolver;
}
