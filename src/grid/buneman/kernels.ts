import beginShader from '../../../shaders/grid/buneman/begin.wgsl';
import solveShader from '../../../shaders/grid/buneman/solve-factors.wgsl';
import sumShader from '../../../shaders/grid/buneman/sum-factors.wgsl';
import { defineKernel, perInnerPrecision, type Buffers } from '../../backend/kernel.js';
import type { Flat } from '../../vectors/flat.js';

/** One level on the way down or back. Its `terms` are stored by point, then line, then factor. */
export interface Level {
  lines: number;
  /** Tridiagonal factors of this level's block. They follow the `factors` − 1 of the levels below. */
  factors: number;
  allFactors: number;
  /** Unknowns on a line. */
  points: number;
  /** The index of the first line's first unknown. */
  first: number;
  /** The index step to a neighbouring line. The level's own lines are twice as far apart. */
  reach: number;
  /** The index step along a line. */
  along: number;
  /** The conductance between lines. */
  coupling: number;
  /** 1 / the conductance along a line. */
  resistance: number;
  reducing: boolean;
}

export const beginKernel = defineKernel<'r' | 'p' | 'q', Flat>({
  shader: beginShader,
  cpu:
    () =>
    ({ r, p, q }) => {
      p.fill(0);
      q.set(r);
    },
});

export const solveFactorsKernel = defineKernel({
  shader: solveShader,
  updates: ['terms'],
  cpu: perInnerPrecision(({ add, sub, mul, round }) => {
    const timesRatio = (value: number, stored: number) => sub(stored > 0 ? value : 0, mul(stored, value));
    return ({ p, q, ratios, terms }: Buffers<'p' | 'q' | 'ratios' | 'terms'>, level: Level) => {
      const { lines, factors, allFactors, points, first, reach, along } = level;
      const coupling = round(level.coupling);
      const resistance = round(level.resistance);
      const systems = lines * factors;
      const carried = new Float64Array(systems);
      for (let i = 0; i < points; i++) {
        for (let system = 0, at = first + i * along; system < systems; at += 2 * reach) {
          const source = add(q[at], mul(coupling, add(p[at - reach], p[at + reach])));
          for (let factor = factors - 1; factor < 2 * factors - 1; factor++, system++) {
            const eliminated = (terms[i * systems + system] = add(source, carried[system]));
            carried[system] = timesRatio(eliminated, ratios[i * allFactors + factor]);
          }
        }
      }
      carried.fill(0);
      for (let i = points - 1; i >= 0; i--) {
        for (let system = 0, at = i * systems; system < systems; system++, at++) {
          const stored = ratios[i * allFactors + factors - 1 + (system & (factors - 1))];
          const own = mul(timesRatio(resistance, stored), terms[at]);
          terms[at] = carried[system] = add(own, timesRatio(carried[system], stored));
        }
      }
    };
  }),
});

export const sumFactorsKernel = defineKernel({
  shader: sumShader,
  updates: ['p', 'q'],
  cpu: perInnerPrecision(
    ({ add, mul, round }) =>
      ({ terms, weights, p, q }: Buffers<'terms' | 'weights' | 'p' | 'q'>, level: Level) => {
        const { lines, factors, points, first, reach, along, reducing } = level;
        const coupling = round(level.coupling);
        for (let i = 0, term = 0; i < points; i++) {
          for (let line = 0, at = first + i * along; line < lines; line++, at += 2 * reach, term += factors) {
            let sum = 0;
            for (let k = factors - 1; k >= 0; k--) sum = add(sum, mul(weights[factors - 1 + k], terms[term + k]));
            p[at] = add(p[at], sum);
            if (reducing) q[at] = add(add(q[at - reach], q[at + reach]), mul(2 * coupling, p[at]));
          }
        }
      },
  ),
});
