// The Solver that callers hold, for any kind of problem. It runs their calls one after another.
import { backendFor, type Context } from '../backend/context.js';
import { disposable } from '../base/disposable.js';
import { GridsolveError, unsupported } from '../base/errors.js';
import { Lifetime } from '../base/lifetime.js';
import { encodeSolve } from './encode.js';
import { buildEngine, releaseEngine, type Engine } from './engine.js';
import { createJob } from './job.js';
import { Queue } from './queue.js';
import { encodeEngineUpdate, reviseEngine } from './revise.js';
import { solve } from './solve.js';
import type { Blueprint } from './system.js';
import type { PoissonSolver, SolveOptions, SolveResult } from './types.js';
import { solveAndVerify } from './verify.js';

/** Runs a task after the solver's earlier calls, on the engine that they leave. */
export type InTurn = <T>(task: (engine: Engine, lifetime: Lifetime) => Promise<T>) => Promise<T>;

/** `extend` gives the methods that this kind of problem adds. */
export async function createSolver<More = unknown>(
  context: Context,
  blueprint: Blueprint,
  extend?: (inTurn: InTurn) => More,
): Promise<PoissonSolver & More> {
  let engine = await buildEngine((precision) => backendFor(context, precision), blueprint);
  const lifetime = new Lifetime(engine.backend.lifetime);
  const queue = new Queue(lifetime);
  const inTurn: InTurn = (task) => queue.run((attempt) => task(engine, attempt));

  const solver = disposable({
    async solve(rhs: unknown, options?: SolveOptions) {
      lifetime.check();
      const job = createJob(engine, rhs, options, queue.busy);
      const solving = queue.run((attempt) => (job.verify ? solveAndVerify : solve)(engine, job, attempt), job.signal);
      return (await solving).result as SolveResult;
    },

    encode(encoder, options) {
      lifetime.check();
      encodeSolve(engine, encoder, options);
    },

    encodeUpdate(encoder) {
      lifetime.check();
      encodeEngineUpdate(engine, encoder);
    },

    async update(changes) {
      lifetime.check();
      if (!blueprint.revise) throw unsupported('A sparse solver has no update. Create a new solver.');
      return inTurn(async () => {
        const next = await reviseEngine(engine, changes);
        if (next !== engine) releaseEngine(lifetime.ended ? next : engine);
        engine = next;
      });
    },

    destroy() {
      lifetime.end(new GridsolveError('destroyed', 'The solver was destroyed. Create a new one.'));
      releaseEngine(engine);
    },
  } satisfies Omit<PoissonSolver, typeof Symbol.dispose>);
  return Object.assign(solver, extend?.(inTurn));
}
