import { notFinite, showPoint } from './callbacks.js';
import type { Calls } from './calls.js';
import { allFinite, EPSILON } from './vectors.js';

/** A forward difference of this relative length balances truncation against rounding. */
export const DIFFERENCE_STEP = Math.sqrt(EPSILON);

/**
 * The Jacobian at x, row by row, where f has the value `fx`. `scales` are the sizes below which each xⱼ counts as 0. At the
 * edge of f's domain a difference is taken backwards.
 */
export function* differenceJacobian(
  f: (x: number[]) => Calls<number[]>,
  x: number[],
  fx: number[],
  scales: number[],
  step = DIFFERENCE_STEP,
): Calls<number[]> {
  const jacobian = new Array<number>(fx.length * x.length);
  for (let j = 0; j < x.length; j++) {
    const length = step * Math.max(Math.abs(x[j]), scales[j]);
    let moved = x.with(j, x[j] + length);
    let value = yield* f(moved);
    if (!allFinite(value)) value = yield* f((moved = x.with(j, x[j] - length)));
    if (!allFinite(value)) throw notFinite('f', value, `${showPoint(moved)}, where its Jacobian was being estimated`);
    value.forEach((entry, i) => (jacobian[i * x.length + j] = (entry - fx[i]) / (moved[j] - x[j])));
  }
  return jacobian;
}
