// `update`: the engine at hand takes the new problem where it can, and is replaced where it cannot.
import { largestMagnitude } from '../base/precision.js';
import { buildEngine, encodedRequest, type Engine } from './engine.js';
import type { Blueprint } from './system.js';

/**
 * Whether the engine could take a revision of its blueprint in place. That creates nothing and does not wait.
 * A live system is ready once its `update` has run too.
 */
export function refitEngine(engine: Engine, revised: Blueprint): boolean {
  if (!revised.refit) return false;
  const { backend, system, transfer, assessment, encoding, precision } = engine;
  revised.refit(system);
  engine.blueprint = revised;
  transfer.refill();
  if (!system.live) assessment.revise(system.conditioning, largestMagnitude(system.held?.values ?? []));
  if (encoding) {
    backend.write(encoding.settling, encodedRequest(transfer, precision, 1));
    backend.write(encoding.counted, encodedRequest(transfer, precision, 0));
  }
  return true;
}

/** The engine for the problem with `changes`. If it is a new one, the caller releases the old: a failure changes nothing. */
export async function reviseEngine(engine: Engine, changes: unknown): Promise<Engine> {
  const revised = engine.blueprint.revise!(changes);
  const { backend, blueprint, system } = engine;
  if (!refitEngine(engine, revised)) return buildEngine(engine.backendFor, revised);
  try {
    if (system.live) await backend.submit(system.live.update);
  } catch (error) {
    // WebGPU has refused a buffer, so the fields go back to what they were.
    refitEngine(engine, blueprint.revise!({}));
    await backend.submit(system.live!.update).catch(() => {});
    throw error;
  }
  return engine;
}

/** Without a field in a buffer there is nothing to read again, and it records no work. */
export const encodeEngineUpdate = ({ backend, system }: Engine, encoder: GPUCommandEncoder) =>
  backend.record(encoder, () => system.live?.update());
