import { buildInScope, type Backend, type Scope } from '../backend/backend.js';
import { backendFor, type Context } from '../backend/context.js';
import { checkOptions, checkSupervision } from '../base/checks.js';
import { disposable } from '../base/disposable.js';
import { GridsolveError } from '../base/errors.js';
import { lazy } from '../base/lazy.js';
import { Lifetime } from '../base/lifetime.js';
import { encodeSolve } from '../solver/encode.js';
import { buildEngine, releaseEngine, type Engine } from '../solver/engine.js';
import { SOLVE_OPTIONS } from '../solver/job.js';
import { quantitiesOf } from '../solver/quantities.js';
import { Queue } from '../solver/queue.js';
import type { SolveResult } from '../solver/types.js';
import { checkSparseOptions, type SparseOptions, type SparseSettings } from '../sparse/options.js';
import { describeChanges, describeMesh, type Description } from './description.js';
import { prepareEncoding } from './encoding.js';
import { sampleDensity, sampleNodes } from './fields.js';
import { meshGauge } from './gauge.js';
import { loadVector } from './galerkin.js';
import { preparePorts } from './ports.js';
import { solveMesh } from './solve.js';
import { blueprintOf, haveSameMatrix, systemOf, type MeshSystem } from './system.js';
import type { MeshChanges, MeshField, MeshProblem, MeshSolveOptions, MeshSolver } from './types.js';

/** One version of the problem, on the backend. */
interface SetUp {
  system: MeshSystem;
  engine: Engine;
  /** The engine as if its vectors were over all nodes, and the scope of what that takes. */
  nodal: Engine;
  scope: Scope;
}

/**
 * Prepares to solve −∇·(k∇u) + c·u = f on a mesh of triangles, by linear or quadratic finite elements. The options
 * are those of `createSparseSolver`.
 *
 * @example
 * const solver = await createMeshSolver(context, {
 *   mesh: await readGmsh(file),
 *   order: 2,
 *   coefficient: { air: 1, glass: 5 },
 *   boundary: { core: { type: 'dirichlet', value: 1 }, shield: { type: 'dirichlet' } },
 * });
 * const { solution } = await solver.solve(0);
 * const charge = await solver.flux(solution, 'core');
 */
export async function createMeshSolver(
  context: Context,
  problem: MeshProblem,
  options?: SparseOptions,
): Promise<MeshSolver> {
  const settings = checkSparseOptions(options);
  const { precision, signal } = settings;
  const description = describeMesh(problem);
  const { space } = description;
  const backend = await backendFor(context, precision);
  const own = await buildInScope(backend, (scope) => preparePorts(scope, precision, space.size));
  const ports = own.built;
  let current = await setUp(context, backend, description, settings).catch((error: unknown) => {
    own.scope.release();
    throw error;
  });
  // They are for the creation alone.
  settings.signal = settings.onProgress = undefined;
  const lifetime = new Lifetime(backend.lifetime);
  const queue = new Queue(lifetime);

  const solver = disposable({
    nodes: space.nodes.slice(),

    async solve(rhs: unknown, options: MeshSolveOptions = {}) {
      lifetime.check();
      checkOptions('solve', options, SOLVE_OPTIONS);
      checkSupervision(options);
      const { initial, output, ...rest } = options;
      const destination = output === undefined ? undefined : ports.wrap('output', output);
      const takeLoad = ports.take('rhs', rhs, (f) => loadVector(space, sampleDensity(space, 'rhs', f)));
      const takeGuess = ports.take('initial', initial, (u) => (u === undefined ? u : sampleNodes(space, 'initial', u)));
      return queue.run(async (attempt) => {
        const [load, guess] = await attempt.race(Promise.all([takeLoad(), takeGuess()]));
        attempt.check();
        const result = await solveMesh(current.system, current.engine, { load, guess, options: rest }, attempt);
        if (!destination) return result;
        attempt.check();
        const { solution, ...report } = result;
        await ports.write(destination, solution);
        return report as SolveResult;
      }, options.signal);
    },

    encode(encoder, options) {
      lifetime.check();
      encodeSolve(current.nodal, encoder, options);
    },

    async update(changes) {
      lifetime.check();
      const replaced = describeChanges(space, changes as MeshChanges);
      return queue.run(async () => {
        const next = await setUp(context, backend, { ...current.system, ...replaced }, settings, current);
        const [kept, dropped] = lifetime.ended ? [current, next] : [next, current];
        release(dropped, kept);
        current = kept;
      });
    },

    ...quantitiesOf<string, MeshField>((task) => queue.run((attempt) => task(current.nodal, attempt))),

    destroy() {
      lifetime.end(new GridsolveError('destroyed', 'The solver was destroyed. Create a new one.'));
      release(current);
      own.scope.release();
    },
  } satisfies Omit<MeshSolver, typeof Symbol.dispose>);
  if (signal?.aborted) solver.destroy();
  signal?.throwIfAborted();
  return solver;
}

/** Where only the boundary's values have changed, the engine of the set-up `before` serves again. */
async function setUp(
  context: Context,
  backend: Backend,
  description: Description,
  settings: SparseSettings,
  before?: SetUp,
): Promise<SetUp> {
  const system = systemOf(description, settings.method === 'auto' || settings.preconditioner === 'amg');
  const engine =
    before && haveSameMatrix(system, before.system)
      ? before.engine
      : await buildEngine((precision) => backendFor(context, precision), blueprintOf(system, settings));
  try {
    const { scope, built } = await buildInScope(backend, (scope) => prepareEncoding(scope, system, engine));
    const blueprint = { ...engine.blueprint, gauge: lazy(() => meshGauge(system)) };
    const { size } = system.space;
    return { system, engine, nodal: { ...built, blueprint, points: size, rhsPoints: size }, scope };
  } catch (error) {
    if (engine !== before?.engine) releaseEngine(engine);
    throw error;
  }
}

function release({ engine, scope }: SetUp, kept?: SetUp): void {
  scope.release();
  if (engine !== kept?.engine) releaseEngine(engine);
}
