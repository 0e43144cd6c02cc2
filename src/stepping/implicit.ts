// The implicit schemes for heat. With m = σ·w·capacity / unit, each is one or two stages of the same form:
//
//   (S + m)·v = load + m·u,   u ← u + gain·(v − u)
//
// which is an implicit Euler step of 1/σ, extrapolated. Both stages of TR-BDF2 (Bank and others, 1985) share one σ.
import type { Vector } from '../backend/backend.js';
import { rangeOf, type Samples } from '../discretisation/field.js';
import { SIZE } from '../vectors/flat.js';
import { prepareCopy } from '../vectors/kernels.js';
import type { Medium, Term } from './medium.js';
import { meanUpTo, moment, type Parts, type Plan } from './scheme.js';
import { mapSamples, prepareWeigh, remainderOf } from './weigh.js';

const GAMMA = 2 - Math.SQRT2;

/** `rate` is σ·dt. */
const TABLES = {
  'implicit-euler': { rate: 1, stages: [{ terms: moment(1), gain: 1 }] },
  'crank-nicolson': { rate: 2, stages: [{ terms: meanUpTo(1), gain: 2 }] },
  // The trapezoidal rule reaches u + 2(v − u) at γ·dt. BDF2 is implicit Euler from a point beyond that.
  'tr-bdf2': {
    rate: 2 / GAMMA,
    stages: [
      { terms: meanUpTo(GAMMA), gain: 1 + Math.SQRT2 },
      { terms: moment(1), gain: 1 },
    ],
  },
} satisfies Record<string, { rate: number; stages: { terms: Term[]; gain: number }[] }>;

/**
 * Whether a step outlasts the body's slow modes. Then v is solved for itself: the rounding of S·u, which a solve for
 * v − u needs, would come back times dt in the mean of an insulated body. Otherwise v − u is the more accurate.
 */
function isLong({ description, grid }: Medium, shift: Samples): boolean {
  const { coefficient, reaction } = description!;
  const [h, n] = [Math.min(...grid.spacing.slice(0, grid.dimensions)), Math.max(...grid.size)];
  return rangeOf(coefficient).most * (Math.PI / (n * h)) ** 2 + rangeOf(reaction).least > rangeOf(shift).least;
}

/** Prepares b = load + m·u for v, or b = load − S·u for v − u. */
function prepareRhs(parts: Parts, shift: Samples, whole: boolean): (load: Vector, b: Vector) => void {
  const { scope, precision, operator, medium, u, solve } = parts;
  if (!whole) {
    const residual = operator.residual(precision);
    return (load, b) => residual.run({ x: u, b: load, r: b, peaks: solve!.peaks });
  }
  const copy = prepareCopy(scope, precision, operator.length);
  const addStored = prepareWeigh(
    parts,
    mapSamples(shift, (value) => value / medium.unit),
    'times',
  );
  return (load, b) => (copy({ source: load, destination: b }), addStored(u, b));
}

export function planImplicit(medium: Medium, name: keyof typeof TABLES, dt: number, capacity: Samples): Plan {
  const { rate, stages } = TABLES[name];
  const shift = mapSamples(capacity, (value) => (rate * value) / dt);
  const whole = isLong(medium, shift);
  return {
    shift,
    build(parts) {
      const { scope, precision, operator, u, solve } = parts;
      const b = scope.vector(precision, operator.length, 'right-hand side of a step');
      const fill = prepareRhs(parts, shift, whole);
      const remainder = whole ? [] : remainderOf(parts);
      const solves = stages.map(({ gain }) =>
        solve!.prepare({ u, lost: remainder[0], keep: whole ? 1 - gain : 1, gain, slot: SIZE }),
      );
      return {
        carried: [...solves.map(({ guess }) => guess), ...remainder],
        stages: stages.map(({ terms }, n) => ({
          source: terms,
          boundary: terms,
          run(load, effort) {
            fill(load, b);
            solves[n].run(b, effort);
            if (name === 'crank-nicolson') parts.settle?.(u, load);
          },
        })),
      };
    },
  };
}
