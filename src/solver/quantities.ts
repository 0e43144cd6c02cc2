// The numbers that people want from a solution, for any kind of problem: the public methods, and their arguments' checks.
// A problem supplies a Gauge, which computes them on the host in f64.
import { isGpuBuffer } from '../backend/backend.js';
import { checkChoice, checkNumber, checkOptions, isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { Lifetime } from '../base/lifetime.js';
import { fetchValues } from './buffers.js';
import type { InTurn } from './create-solver.js';
import type { Engine } from './engine.js';
import { hostBlueprint, lookAtProblem } from './live.js';
import type { Gauge } from './system.js';
import type { Quantities } from './types.js';

/** A copy of the caller's points. */
export function checkPoints(points: unknown): number[][] {
  if (!isArrayLike(points)) throw invalidInput(`points must be an array of positions, but is ${show(points)}.`);
  return Array.from(points as ArrayLike<unknown>, (point, n) => {
    if (!isArrayLike(point)) throw invalidInput(`points[${n}] must be an array such as [x, y], but is ${show(point)}.`);
    return Array.from(point, (x, axis) => checkNumber(`points[${n}][${axis}]`, x));
  });
}

export function checkOrder(options: unknown = {}) {
  checkOptions('sample', options, ['order']);
  return checkChoice('order', (options as { order?: unknown }).order ?? 'cubic', ['linear', 'cubic']);
}

async function gaugeOf(engine: Engine, lifetime: Lifetime): Promise<Gauge> {
  const { live } = engine.system;
  lookAtProblem(engine);
  await live?.looking;
  if (live?.seen!.fault) throw invalidInput(live.seen.fault);
  return (await hostBlueprint(engine, lifetime)).gauge!();
}

/** The four methods of a solver whose blueprints have a `gauge`. */
export const quantitiesOf = <Through, Source>(inTurn: InTurn) =>
  quantitiesBy<Through, Source>((task) => inTurn((engine, lifetime) => task(engine, () => gaugeOf(engine, lifetime))));

type Measurement<T> = (
  on: Pick<Engine, 'backend' | 'precision' | 'points'>,
  gauge: () => Gauge | Promise<Gauge>,
) => Promise<T>;

/** The same for a solver that keeps its gauge elsewhere. */
export function quantitiesBy<Through, Source>(
  inTurn: <T>(task: Measurement<T>) => Promise<T>,
): Quantities<Through, Source> {
  /** Arrays are copied at once, and buffers are read when the solves ahead have ended. */
  function measure<T>(fields: Record<string, unknown>, use: (gauge: Gauge, ...fields: unknown[]) => T): Promise<T> {
    const kept = Object.values(fields).map((field) => (isArrayLike(field) && (field as number[]).slice?.()) || field);
    return inTurn(async ({ backend, precision, points }, gauge) => {
      const onHost = Object.keys(fields).map(async (name, n) => {
        const field = kept[n];
        if (isGpuBuffer(field)) return fetchValues(backend, backend.wrap(name, field, precision, points));
        if (name !== 'solution' || (isArrayLike(field) && field.length === points)) return field;
        throw invalidInput(`solution must be an array of ${points} values or a GPUBuffer, but is ${show(field)}.`);
      });
      return use(...(await Promise.all([gauge(), ...onHost])));
    });
  }
  type Values = ArrayLike<number>;
  return {
    gradient: (solution) => measure({ solution }, (gauge, u) => gauge.gradient(u as Values)),
    flux: (solution, through, rhs) => measure({ solution, rhs }, (gauge, u, f) => gauge.flux(u as Values, through, f)),
    integrate: (field) => measure({ field }, (gauge, values) => gauge.integrate(values)),
    async sample(solution, points, options) {
      const [positions, order] = [checkPoints(points), checkOrder(options)];
      return measure({ solution }, (gauge, u) => gauge.sample(u as Values, positions, order));
    },
  };
}
