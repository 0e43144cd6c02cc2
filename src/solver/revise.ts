// `update`: the engine at hand takes the new problem where it can, and is replaced where it cannot.
import { largestMagnitude } from '../base/precision.js';
import { buildEngine, encodedRequest, type Engine } from './engine.js';
import type { Blueprint } from './system.js';

/** Whether the engine could take a revision of its blueprint in place. That creates nothing and does not wait. */
export function refitEngine(engine: Engine, revised: Blueprint): boolean {
  if (!revised.refit) return false;
  const { backend, system, transfer, assessment, encoding, precision } = engine;
  revised.refit(system);
  engine.blueprint = revised;
  transfer.refill();
  assessment.revise(system.conditioning, largestMagnitude(system.held?.values ?? []));
  if (encoding) {
    backend.write(encoding.settling, encodedRequest(transfer, precision, 1));
    backend.write(encoding.counted, encodedRequest(transfer, precision, 0));
  }
  return true;
}

/** The engine for the problem with `changes`. If it is a new one, the caller releases the old: a failure changes nothing. */
export async function reviseEngine(engine: Engine, changes: unknown): Promise<Engine> {
  const revised = engine.blueprint.revise!(changes);
  return refitEngine(engine, revised) ? engine : buildEngine(engine.backendFor, revised);
}
