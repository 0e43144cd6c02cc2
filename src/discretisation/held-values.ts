// What sides, fixed points and shapes give: Discretisation's `held`, `lift` and `fluxes`. All three
// are linear in the given values, so the terms are found once, and new values cost only as much as the boundary.
import type { Entries } from '../base/arrays.js';
import { lazy } from '../base/lazy.js';
import { forEachAffected, forEachContact, originOf, sourcesOf, surfaceOf, type Origin } from './contacts.js';
import type { GivenValues, HeldValues } from './discretisation.js';
import { sampleAt, type Samples } from './field.js';
import type { FiniteVolumes } from './finite-volumes.js';
import { indexAt } from './grid.js';
import { FLOATING, GHOST } from './shapes/types.js';

/** A list of terms weight·value, in order of the index that they add to. */
class Terms {
  /** The different indices. */
  count = 0;
  readonly #words: number[] = [];
  readonly #weights: number[] = [];

  add(index: number, [source, from]: Origin, weight: number): void {
    if (this.#words.at(-3) !== index) this.count++;
    this.#words.push(index, source, from);
    this.#weights.push(weight);
  }

  /** The sums that are not 0, and those that end with a weight of 0. */
  evaluate(sources: Samples[], ofMagnitudes = false): Entries {
    const [words, weights] = [this.#words, this.#weights];
    const indices: number[] = [];
    const values: number[] = [];
    for (let n = 0, sum = 0; n < weights.length; n++) {
      const term = weights[n] * sampleAt(sources[words[3 * n + 1]], words[3 * n + 2]);
      sum += ofMagnitudes ? Math.abs(term) : term;
      if ((sum === 0 && weights[n] !== 0) || (n + 1 < weights.length && words[3 * n + 3] === words[3 * n])) continue;
      indices.push(words[3 * n]);
      values.push(sum);
      sum = 0;
    }
    return { indices: new Uint32Array(indices), values: new Float64Array(values) };
  }
}

const noTerms = () => ({ held: new Terms(), lift: new Terms(), fluxes: new Terms() });

export interface HeldValuePlan {
  /** The most entries that any values can give. */
  room(): { held: number; lift: number };
  /** For the same problem with other values. */
  evaluate(values: GivenValues): HeldValues;
}

export function planHeldValues(volumes: FiniteVolumes): HeldValuePlan {
  const { grid, sides } = volumes.problem;
  const terms = lazy(() => findTerms(volumes));
  const pointsOn = (counts: (side: (typeof sides)[0]) => boolean) =>
    sides.filter(counts).reduce((sum, { axis }) => sum + grid.points / grid.size[axis], 0);
  return {
    room: () =>
      volumes.where
        ? { held: terms().held.count, lift: terms().lift.count }
        : {
            held: pointsOn(({ type }) => type === 'dirichlet' && grid.centering === 'node'),
            lift: pointsOn(({ type }) => type !== 'periodic'),
          },
    evaluate(values) {
      const sources = sourcesOf(values);
      const { held, lift, fluxes } = volumes.cuts || sources.some((values) => values !== 0) ? terms() : noTerms();
      return { held: held.evaluate(sources), lift: lift.evaluate(sources), fluxes: fluxes.evaluate(sources, true) };
    },
  };
}

export const collectHeldValues = (volumes: FiniteVolumes) => planHeldValues(volumes).evaluate(volumes.problem);

function findTerms(volumes: FiniteVolumes): Record<keyof HeldValues, Terms> {
  const { problem, cuts, solid } = volumes;
  const { grid } = problem;
  const { held, lift, fluxes } = noTerms();
  const charged = new Set<number>();
  forEachAffected(volumes, (point, index) => {
    if (solid?.[index]) return;
    const origin = originOf(volumes, point, index);
    if (cuts?.role[index] === GHOST) held.add(index, [0, 0], 0);
    else if (origin) held.add(index, origin, 1);
    if (origin) return;
    const at = indexAt(grid, grid.pitch, point);
    const add = (from: Origin, gain: number, _leak: number, holds: boolean) => {
      if (gain) lift.add(at, from, gain);
      if (gain && !holds) fluxes.add(at, from, gain);
    };
    forEachContact(volumes, point, index, add);
    // A floating body's flux may enter at any one of its points.
    const shape = cuts?.role[index] === FLOATING ? cuts.owner[index] - 1 : -1;
    if (shape < 0 || charged.has(shape)) return;
    charged.add(shape);
    add([surfaceOf(shape), 0], 1 / volumes.measure / volumes.unit, 0, false);
  });
  return { held, lift, fluxes };
}
