// Whole steps as work for the backend. Nothing here waits.
import type { Vector } from '../backend/backend.js';
import type { Samples } from '../discretisation/field.js';
import type { Machine } from './machine.js';
import type { Dense } from './ports.js';
import type { Effort } from './shifted-solve.js';
import { blend } from './timed.js';

/** A source that is the same at all times, or one that the host samples for each. */
export type Source = { steady?: Dense; at?: undefined } | { steady?: undefined; at(time: number): Samples };

/** Records steps under a load that does not change, for as long as `more` says. `maySkip` if the gate may be shut. */
export function recordSteadySteps(
  machine: Machine,
  load: Vector,
  effort: Effort,
  more: () => boolean,
  maySkip = true,
): void {
  const { backend, scheme, journal, ports } = machine;
  ports.admit();
  backend.guarded(journal.gate, () => {
    while (more()) scheme.stages.forEach((stage) => stage.run(load, effort, false));
    scheme.alternation?.settle(maySkip);
  });
}

/**
 * Submits the step between two times, a stage at a time. The caller's functions are all called first, so if one of
 * them throws, none of the step is taken.
 */
export function submitVaryingStep(
  machine: Machine,
  source: Source,
  effort: Effort,
  timeAt: (at: number) => number,
): Promise<void>[] {
  const { backend, medium, scheme, ports, journal } = machine;
  const sampled = scheme.stages.map((stage) => {
    const lift = medium.varying ? medium.boundary(stage.boundary, timeAt).lift : undefined;
    if (stage.source.length === 0) return { lift };
    if (!source.at) return { lift, dense: source.steady };
    const values = blend(stage.source.map(({ at, weight }) => [weight, source.at(timeAt(at))]));
    return { lift, dense: { values: values as Float64Array } };
  });
  return scheme.stages.map((stage, n) => {
    const { lift, dense } = sampled[n];
    const setLift = lift && ports.takeLift(lift);
    const gather = ports.takeSource(dense);
    return backend.submit(() => {
      setLift?.();
      const load = gather();
      backend.guarded(journal.gate, () => {
        stage.run(load, effort, !!lift);
        scheme.alternation?.settle(true);
      });
    });
  });
}
