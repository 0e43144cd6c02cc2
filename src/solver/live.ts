// A solve on a problem that kernels may change behind the host's back. The host looks at what the device holds as the
// solve begins, has the cycle probed if the problem is new, and makes sure at the end that it is still the same.
import { invalidInput } from '../base/errors.js';
import type { Lifetime } from '../base/lifetime.js';
import { decodeKnown } from '../stopping/known.js';
import type { Engine } from './engine.js';
import type { Blueprint, System } from './system.js';

/** The caller's residual over that of the vectors' system. */
export const unitOf = ({ unit, live }: System) => unit * 2 ** (live?.seen?.unitExponent ?? 0);

/** Call it before the solve's first submit. It does not wait, so that the solve keeps its place among the caller's. */
export function lookAtProblem({ system: { live } }: Engine): void {
  if (!live || live.seen?.version === live.updates) return;
  live.looking = live.look().then((found) => {
    if (found.version !== live.seen?.version) live.seen = found;
  });
  live.looking.catch(() => {});
}

/** After the iterations: refuses an invalid field, and brings the error estimate's premises up to date. */
export async function learnProblem(engine: Engine, lifetime: Lifetime): Promise<void> {
  const { backend, system, assessment } = engine;
  const { live } = system;
  const seen = live?.seen;
  if (!live || !seen || seen.certified) return;
  if (seen.fault) throw invalidInput(seen.fault);
  engine.auditor?.scope.release();
  engine.auditor = undefined;
  const submitted = backend.submit(() => {
    if (!seen.probed) live.probe();
    live.certify(assessment.known);
  });
  const [known] = await lifetime.race(Promise.all([backend.read(assessment.known), submitted]));
  Object.assign(assessment.params, decodeKnown(known));
  seen.certified = true;
}

export async function confirmProblem({ system: { live } }: Engine, lifetime: Lifetime): Promise<void> {
  if (!live || live.seen!.version === live.updates) return;
  if ((await lifetime.race(live.look())).version === live.seen!.version) return;
  throw invalidInput(
    'An encodeUpdate changed the problem during this solve. Await a solve before you submit one, or use encode.',
  );
}

/** The held values of the problem that is being solved. */
export const heldValuesOf = async ({ held, live }: System) =>
  live?.seen?.holds ? (live.seen.held ??= await live.heldValues()) : held;

/** The problem that is being solved, with all its data on the host. */
export async function hostBlueprint(engine: Engine, lifetime: Lifetime): Promise<Blueprint> {
  const { live } = engine.system;
  if (!live) return engine.blueprint;
  const frozen = (live.seen!.frozen ??= await lifetime.race(live.freeze()));
  await confirmProblem(engine, lifetime);
  return frozen;
}

/** Records what a report needs: the probe, once for each update, and what follows from it. */
export function recordCertificate({ system: { live }, assessment }: Engine): void {
  if (!live) return;
  if (live.probedAt !== live.updates) live.probe();
  live.probedAt = live.updates;
  live.certify(assessment.known);
}
