// Newmark's average acceleration (1959), which is the trapezoidal rule on u and u̇. With q = u̇·dt / 2,
// m = 4·w·density / (dt²·unit) and d = m·damping·dt / 2, a step is
//
//   u ← u + q,   (S + m + d)·z = load − S·u − d·q,   q ← q + 2z,   u ← u + q
//
// m is on the left alone, so its rounding changes the mass a little, and not the energy from step to step.
import type { Vector } from '../backend/backend.js';
import { sampleAt, type Samples } from '../discretisation/field.js';
import { STEP } from '../vectors/flat.js';
import { prepareAccumulate, prepareCopy } from '../vectors/kernels.js';
import type { Medium } from './medium.js';
import { meanUpTo, type Parts, type Plan } from './scheme.js';
import { blend } from './timed.js';
import { mapSamples, prepareWeigh } from './weigh.js';

function product(a: Samples, b: Samples): Samples {
  if (typeof a === 'number') return mapSamples(b, (value) => a * value);
  return a.map((value, at) => value * sampleAt(b, at));
}

/** Prepares load − d·q, less what a plate's columns carry. `drag` is −d / w. */
function prepareForce(parts: Parts, q: Vector, drag: Samples): (load: Vector) => Vector {
  const { scope, precision, operator, constrain, u } = parts;
  if (drag === 0 && !constrain) return (load) => load;
  const force = scope.vector(precision, operator.length, 'force');
  const copy = prepareCopy(scope, precision, operator.length);
  const addDrag = drag === 0 ? undefined : prepareWeigh(parts, drag, 'times');
  return (load) => {
    copy({ source: load, destination: force });
    addDrag?.(q, force);
    constrain?.({ b: force, x: u });
    return force;
  };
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
      const forceOf = prepareForce(
        parts,
        q,
        mapSamples(friction, (value) => (-2 * value) / dt / medium.unit),
      );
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
              residual.run({ x: u, b: forceOf(load), r: b, peaks });
              correct.run(b, effort);
              parts.settle?.(u, load);
              parts.settle?.(q);
            },
          },
        ],
      };
    },
  };
}
