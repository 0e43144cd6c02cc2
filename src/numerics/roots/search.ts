// The caller's equation f(x) = 0, checked and counted, with the rule that ends a search.
import { MOST_HALVINGS, notFinite, scalarCallback, SHORT_STEP } from '../callbacks.js';
import type { NumericsStatus, RootResult } from '../types.js';
import { EPSILON } from '../vectors.js';

export interface Point {
  x: number;
  f: number;
}

export class Search {
  readonly #f: (x: number) => number;
  readonly #tolerance: (x: number) => number;
  readonly maxIterations: number;
  /** The size below which x counts as 0. */
  readonly scale: number;
  evaluations = 0;
  jacobians = 0;

  constructor(f: (x: number) => unknown, scale: number, tolerance: (x: number) => number, maxIterations: number) {
    this.#f = scalarCallback('f', f);
    this.scale = scale;
    this.#tolerance = tolerance;
    this.maxIterations = maxIterations;
  }

  #evaluate(x: number): Point {
    this.evaluations++;
    return { x, f: this.#f(x) };
  }

  /** Infinity has a sign, which is all that a bracket needs. */
  at(x: number): Point {
    const point = this.#evaluate(x);
    if (Number.isNaN(point.f)) throw notFinite('f', point.f, `x = ${x}`);
    return point;
  }

  start(x: number): Point {
    const point = this.#evaluate(x);
    if (!Number.isFinite(point.f)) throw notFinite('f', point.f, `x = ${x}, where the search starts`);
    return point;
  }

  /** The end of a step, which is halved until f is finite there. Undefined if f only overflows. */
  stepFrom(from: Point, step: number): Point | undefined {
    let point = from;
    for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      point = this.#evaluate(from.x + step * 2 ** -halvings);
      if (Number.isFinite(point.f)) return point;
    }
    if (!Number.isNaN(point.f)) return undefined;
    throw notFinite('f', point.f, `x = ${point.x}, however short the step from ${from.x}`);
  }

  /** Whether a root is what made this step, from `point` to `next`, short. */
  isAtRoot(point: Point, next: Point, step: number): boolean {
    if (Math.abs(next.f) <= SHORT_STEP.gain * Math.abs(point.f)) return true;
    const reach = Math.max(2 * Math.abs(step), SHORT_STEP.reach * Math.max(Math.abs(point.x), this.scale));
    const far = this.stepFrom(point, step < 0 ? -reach : reach);
    return !far || Math.abs(far.f - point.f) >= Math.abs(point.f);
  }

  /** The step or bracket that is short enough at x. */
  tolerance(x: number): number {
    return Math.max(this.#tolerance(x), 2 * EPSILON * Math.abs(x), Number.MIN_VALUE);
  }

  result({ x, f }: Point, status: NumericsStatus, iterations: number): RootResult<number> {
    const { evaluations, jacobians } = this;
    return { x, converged: status === 'converged', status, residual: Math.abs(f), iterations, evaluations, jacobians };
  }
}
