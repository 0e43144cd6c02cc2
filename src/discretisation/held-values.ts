// What Dirichlet sides, fixed points and boundary fluxes give: Discretisation's `held`, `lift` and `fluxes`. All three
// are linear in the given values, so the terms are found once, and new values cost only as much as the boundary.
import type { Entries, Triple } from '../base/arrays.js';
import { lazy } from '../base/lazy.js';
import { faceIndex } from './boundary.js';
import type { GivenValues, HeldValues } from './discretisation.js';
import { sampleAt, type Samples } from './field.js';
import { harmonicMean, type FiniteVolumes } from './finite-volumes.js';
import { indexAt, neighbour } from './grid.js';

/** Sources 0 to 5 are the sides. */
const FIXED = 6;
/** The value at `from` of a source. */
type Origin = [source: number, from: number];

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

  /** The sums that are not 0. */
  evaluate(sources: Samples[], ofMagnitudes = false): Entries {
    const [words, weights] = [this.#words, this.#weights];
    const indices = new Uint32Array(this.count);
    const values = new Float64Array(this.count);
    let found = 0;
    for (let n = 0, sum = 0; n < weights.length; n++) {
      const term = weights[n] * sampleAt(sources[words[3 * n + 1]], words[3 * n + 2]);
      sum += ofMagnitudes ? Math.abs(term) : term;
      if (sum === 0 || (n + 1 < weights.length && words[3 * n + 3] === words[3 * n])) continue;
      indices[found] = words[3 * n];
      values[found++] = sum;
      sum = 0;
    }
    return { indices: indices.subarray(0, found), values: values.subarray(0, found) };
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
  const { grid, sides, fixed } = volumes.problem;
  const terms = lazy(() => findTerms(volumes));
  const pointsOn = (counts: (side: (typeof sides)[0]) => boolean) =>
    sides.filter(counts).reduce((sum, { axis }) => sum + grid.points / grid.size[axis], 0);
  return {
    room: () =>
      fixed
        ? { held: terms().held.count, lift: terms().lift.count }
        : {
            held: pointsOn(({ type }) => type === 'dirichlet' && grid.centering === 'node'),
            lift: pointsOn(({ type }) => type !== 'periodic'),
          },
    evaluate({ sides, fixed }) {
      const sources = Array.from({ length: FIXED }, (_, n) => sides[n]?.value ?? 0).concat([fixed?.value ?? 0]);
      const { held, lift, fluxes } = sources.some((values) => values !== 0) ? terms() : noTerms();
      return { held: held.evaluate(sources), lift: lift.evaluate(sources), fluxes: fluxes.evaluate(sources, true) };
    },
  };
}

export const collectHeldValues = (volumes: FiniteVolumes) => planHeldValues(volumes).evaluate(volumes.problem);

function findTerms(volumes: FiniteVolumes): Record<keyof HeldValues, Terms> {
  const { grid, sides, coefficient, fixed, solid } = volumes.problem;
  const { held, lift, fluxes } = noTerms();

  /** Undefined where the point is not held. */
  function originOf(point: Triple, index: number): Origin | undefined {
    if (solid?.[index]) return undefined;
    if (fixed?.where[index]) return [FIXED, index];
    for (let axis = grid.dimensions - 1; axis >= 0; axis--) {
      const free = volumes.free[axis];
      if (point[axis] >= free[0] && point[axis] < free[1]) continue;
      return [2 * axis + Number(point[axis] > 0), faceIndex(grid, axis, point)];
    }
    return undefined;
  }

  function addLift(point: Triple, index: number): void {
    const at = indexAt(grid, grid.pitch, point);
    for (const side of sides) {
      const { axis, end } = side;
      const own = point[axis];
      const next = neighbour(grid, axis, own, 2 * end - 1);
      if (next >= 0) {
        point[axis] = next;
        const other = indexAt(grid, grid.size[0], point);
        const origin = originOf(point, other);
        point[axis] = own;
        if (!origin) continue;
        const k = harmonicMean(sampleAt(coefficient, index), sampleAt(coefficient, other));
        lift.add(at, origin, volumes.conductance(axis, k) * volumes.area(axis, point));
      } else if (volumes.actsThroughFace(side)) {
        const origin: Origin = [2 * axis + end, faceIndex(grid, axis, point)];
        const gain = volumes.gain(side, point);
        lift.add(at, origin, gain);
        if (side.type !== 'dirichlet') fluxes.add(at, origin, gain);
      }
    }
  }

  forEachAffected(volumes, fixed?.where, (point, index) => {
    const origin = originOf(point, index);
    if (origin) held.add(index, origin, 1);
    else if (!solid?.[index]) addLift(point, index);
  });
  return { held, lift, fluxes };
}

/** Visits, in order, the two outermost layers of points, and those in or next to `where`. */
function forEachAffected(
  { problem: { grid } }: FiniteVolumes,
  where: Uint8Array | undefined,
  visit: (point: Triple, index: number) => void,
): void {
  const [nx, ny, nz] = grid.size;
  const outer = (axis: number, index: number) => axis < grid.dimensions && (index < 2 || index >= grid.size[axis] - 2);
  const [up, above] = [ny > 1 ? nx : 0, nz > 1 ? nx * ny : 0];
  const point: Triple = [0, 0, 0];
  for (let row = 0; row < ny * nz; row++) {
    point[1] = row % ny;
    point[2] = Math.floor(row / ny);
    const wholeRow = outer(1, point[1]) || outer(2, point[2]);
    for (let i = 0; i < nx; i++) {
      const at = nx * row + i;
      if (!wholeRow && i >= 2 && i < nx - 2) {
        if (!where) i = nx - 3;
        if (!where || !(where[at] | around(where, at, 1) | around(where, at, up) | around(where, at, above))) continue;
      }
      point[0] = i;
      visit(point, at);
    }
  }
}

const around = (mask: Uint8Array, index: number, stride: number) => mask[index - stride] | mask[index + stride];
