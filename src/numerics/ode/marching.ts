// From t0 to t1: by steps of a given length, or of the length that their errors allow.
import { MOST_HALVINGS } from '../callbacks.js';
import type { NumericsStatus } from '../types.js';
import { along, EPSILON, twoNorm } from '../vectors.js';
import type { Equation } from './equation.js';
import type { Attempter, Knot, Step } from './types.js';

export interface Course {
  equation: Equation;
  start: Knot;
  t1: number;
  /** Called for each step that stands. */
  take(from: Knot, step: Step): void;
}

/** A step aims at this share of the length that would just meet the tolerance, and changes within these factors. */
const SAFETY = 0.9;
const [LEAST_FACTOR, MOST_FACTOR] = [0.2, 8];
/** A step that could grow by less than this is kept, and with it an implicit method's factors. */
const KEPT = 1.2;
/** Each shortening of a fixed step costs attempts, and no step may cost more than this many. */
const MOST_ATTEMPTS = 1000;

/** No step was short enough: f is undefined there, or the solution or its slope is unbounded. */
function giveUp({ equation }: Course): NumericsStatus {
  if (equation.fault) throw equation.fault();
  return 'diverged';
}

export function marchEvenly(course: Course, attempt: Attempter<Step>, length: number): NumericsStatus {
  const { equation, start, t1 } = course;
  const count = Math.ceil((Math.abs(t1 - start.t) / length) * (1 - 1e-12));
  let knot = start;
  for (let n = 1; n <= count; n++) {
    const goals = [n === count ? t1 : start.t + Math.sign(t1 - start.t) * n * length];
    for (let attempts = 0; goals.length > 0; attempts++) {
      equation.fault = undefined;
      const goal = goals.at(-1)!;
      const step = attempt(knot, goal);
      if (step) {
        course.take(knot, step);
        knot = step.end;
        goals.pop();
        continue;
      }
      const half = knot.t + (goal - knot.t) / 2;
      if (goals.length > MOST_HALVINGS || attempts > MOST_ATTEMPTS || half === knot.t || half === goal)
        return giveUp(course);
      goals.push(half);
    }
  }
  return 'converged';
}

export interface Control {
  /** The power of h in the method's error estimate. */
  order: number;
  longest: number;
  maxSteps: number;
}

export function marchControlled(
  course: Course,
  attempt: Attempter,
  { order, longest, maxSteps }: Control,
): NumericsStatus {
  const { equation, start, t1 } = course;
  let knot = start;
  let length = firstLength(course, order);
  let rejected = false;
  let before: { length: number; error: number } | undefined;
  for (let steps = 0; knot.t !== t1;) {
    if (steps === maxSteps) return 'max-iterations';
    const rest = t1 - knot.t;
    length = Math.min(length, longest, Math.abs(rest));
    const arrives = length >= Math.abs(rest) * (1 - 1e-12);
    if (!arrives && !(length > 8 * EPSILON * Math.abs(knot.t) + 1e-300)) return giveUp(course);
    const step = attempt(knot, arrives ? t1 : knot.t + Math.sign(rest) * length);
    const error = Math.max(step?.error ?? NaN, 1e-10);
    let factor = Number.isNaN(error) ? 0.5 : SAFETY * error ** (-1 / order);
    if (step && error <= 1) {
      // Gustafsson's rule: where the lengths have been falling, they will go on falling.
      if (before) factor *= Math.min(1, (length / before.length) * (before.error / error) ** (1 / order));
      if (factor > 1 && (rejected || factor < KEPT)) factor = 1;
      before = { length, error: Math.max(error, 1e-2) };
      course.take(knot, step);
      knot = step.end;
      steps++;
      if (!rejected) equation.fault = undefined;
    }
    rejected = !(error <= 1);
    length *= Math.max(LEAST_FACTOR, Math.min(MOST_FACTOR, factor));
  }
  return 'converged';
}

/** From the sizes of y′ and y″, by one Euler step (Hairer, Nørsett and Wanner, II.4). */
function firstLength({ equation, start: { t, y, f }, t1 }: Course, order: number): number {
  const span = Math.abs(t1 - t);
  const [size, slope] = [equation.norm(y, y), equation.norm(f, y)];
  const trial = Math.min(span, (size > 1e-5 && slope > 1e-5 && (0.01 * size) / slope) || 1e-6 * span);
  const h = Math.sign(t1 - t) * trial;
  const bend = equation.norm(along(equation.slope(t + h, along(y, h, f)), -1, f), y) / trial;
  const length = Math.min(100 * trial, (0.01 / twoNorm([slope, bend])) ** (1 / order)) || trial;
  return Math.max(length, 64 * EPSILON * Math.abs(t));
}
