// The classical Runge-Kutta method.
import { along, combine } from '../vectors.js';
import type { Equation } from './equation.js';
import type { Attempter, Knot, Step } from './types.js';

/** Between two knots, the cubic that has their values and slopes. */
export function cubicStep(from: Knot, end: Knot): Step {
  const h = end.t - from.t;
  const rise = along(end.y, -1, from.y);
  return {
    end,
    within: (s) => combine(from.y, s, [s * (3 - 2 * s), h * (1 - s) ** 2, h * s * (s - 1)], [rise, from.f, end.f]),
  };
}

export const rk4 =
  (equation: Equation): Attempter<Step> =>
  (from, t) => {
    const { y, f: k1 } = from;
    const h = t - from.t;
    const k2 = equation.slope(from.t + h / 2, along(y, h / 2, k1));
    const k3 = equation.slope(from.t + h / 2, along(y, h / 2, k2));
    const k4 = equation.slope(t, along(y, h, k3));
    const end = equation.knot(t, combine(y, h / 6, [1, 2, 2, 1], [k1, k2, k3, k4]));
    return end && cubicStep(from, end);
  };
