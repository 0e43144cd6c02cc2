// Newmark's average acceleration (1959), which is the trapezoidal rule on u and u̇. With q = u̇·dt / 2,
// m = 4·w·density / (dt²·unit) and d = m·damping·dt / 2, a step is
//
//   u ← u + q,   (S + m + d)·z = load − S·u − d·q,   q ← q + 2z,   u ← u + q
//
// m is on the left alone, so its rounding changes the mass a little, and not the energy from step to step.
import type { Samples } from '../discretisation/field.js';
import { sampleAt } from '../discretisation/field.js';
import { STEP } from '../vectors/flat.js';
import { prepareAccumulate } from '../vectors/kernels.js';
import type { Medium } from './medium.js';
import { meanUpTo, type Plan } from './scheme.js';
import { blend } from './timed.js';
import { mapSamples, prepareWeigh } from './weigh.js';

function product(a: Samples, b: Samples): Samples {
  if (typeof a === 'number') return mapSamples(b, (value) => a * value);
  return a.map((value, at) => value * sampleAt(b, at));
}

export function planNewmark(medium: Medium, dt: number, density: Samples, damping: Samples): Plan {
  const friction = damping && product(density, damping);
  return {
    shift: blend([
      [4 / dt / dt, density],
      [2 / dt, friction],
    ]),
    build(parts) {
      const { scope, precision, operator, u, solve } = parts;
      const { peaks } = solve!;
      const [q, b] = ['velocity', 'right-hand side of a step'].map((name) =>
        scope.vector(precision, operator.length, name),
      );
      const predict = prepareAccumulate(scope, precision, operator.length, precision);
      const residual = operator.residual(precision);
      const drag = mapSamples(friction, (value) => (-2 * value) / dt / medium.unit);
      const addDrag = drag === 0 ? undefined : prepareWeigh(parts, drag, 'times');
      const correct = solve!.prepare({ u, q, keep: 1, gain: 2, slot: STEP });
      const terms = meanUpTo(1);
      return {
        q,
        carried: [correct.guess],
        stages: [
          {
            source: terms,
            boundary: terms,
            run(load, effort) {
              predict(q, { x: u, peaks });
              residual.run({ x: u, b: load, r: b, peaks });
              addDrag?.(q, b);
              correct.run(b, effort);
            },
          },
        ],
      };
    },
  };
}
