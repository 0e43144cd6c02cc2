// Predict by Adams-Bashforth's four-step formula, evaluate, correct by Adams-Moulton's of order 4, evaluate (PECE).
import { combine } from '../vectors.js';
import type { Equation } from './equation.js';
import { cubicStep, rk4 } from './rk4.js';
import type { Attempter, Knot, Step } from './types.js';

/** In 24ths, latest slope first. */
const BASHFORTH = [55, -59, 37, -9];
const MOULTON = [9, 19, -5, 1];
/** Steps that differ by less than this share are equal but for rounding. */
const EVEN = 1e-6;

export function adams(equation: Equation): Attempter<Step> {
  const starter = rk4(equation);
  let past: Knot[] = [];
  return (from, t) => {
    if (past[0] !== from) past = [from, ...past.slice(0, 3)];
    const h = t - from.t;
    // The first three steps have no evenly spaced past, and nor has a shorter one.
    const even = past.length === 4 && past.every((knot, n) => Math.abs((from.t - knot.t) / h - n) < EVEN);
    if (!even) return starter(from, t);
    const slopes = past.map(({ f }) => f);
    const predicted = equation.slope(t, combine(from.y, h / 24, BASHFORTH, slopes));
    const end = equation.knot(t, combine(from.y, h / 24, MOULTON, [predicted, ...slopes]));
    return end && cubicStep(from, end);
  };
}
