// The caller's system f(x) = 0, checked and counted.
import { checkNumber } from '../../base/checks.js';
import { checkFunction, checkNumbers, notFinite, returnedJacobian, returnedVector, showPoint } from '../callbacks.js';
import type { Calls } from '../calls.js';
import { differenceJacobian } from '../differences.js';
import type { NumericsStatus, RootResult } from '../types.js';
import { allFinite, twoNorm } from '../vectors.js';

type Callback = (x: number[]) => unknown;

export interface Point {
  x: number[];
  f: number[];
  /** ‖f‖₂, or Infinity where f is not finite. */
  norm: number;
}

export class Equations {
  readonly #f: Callback;
  readonly #jacobian?: Callback;
  readonly #differenceStep?: number;
  readonly #start: number[];
  /** The size below which each unknown counts as 0: that of its first value, but at most 1. */
  readonly #scales: number[];
  #count?: number;
  #evaluations = 0;
  #jacobians = 0;

  constructor(f: Callback, x0: unknown, options: { jacobian?: Callback; differenceStep?: number }) {
    const { jacobian, differenceStep } = options;
    checkFunction('f', f);
    if (jacobian !== undefined) checkFunction('jacobian', jacobian);
    if (differenceStep !== undefined) checkNumber('differenceStep', differenceStep, 'above 0', (step) => step > 0);
    this.#f = f;
    this.#jacobian = jacobian;
    this.#differenceStep = differenceStep;
    this.#start = checkNumbers('x0', x0);
    this.#scales = this.#start.map((value) => Math.min(1, Math.abs(value)) || 1);
  }

  *#values(x: number[]): Calls<number[]> {
    this.#evaluations++;
    const values = returnedVector('f', yield () => this.#f([...x]), this.#count, () => `x = ${showPoint(x)}`);
    this.#count = values.length;
    return values;
  }

  *at(x: number[]): Calls<Point> {
    const f = yield* this.#values(x);
    return { x, f, norm: allFinite(f) ? twoNorm(f) : Infinity };
  }

  *start(): Calls<Point> {
    const point = yield* this.at(this.#start);
    if (!allFinite(point.f)) throw notFinite('f', point.f, `x0 = ${showPoint(point.x)}`);
    return point;
  }

  *jacobian({ x, f }: Point): Calls<number[]> {
    this.#jacobians++;
    const given = this.#jacobian;
    if (given) return returnedJacobian(yield () => given([...x]), f.length, x.length, () => `x = ${showPoint(x)}`);
    return yield* differenceJacobian((moved) => this.#values(moved), x, f, this.#scales, this.#differenceStep);
  }

  /** The largest change of an unknown, beside its own size. */
  relativeLength(step: number[], x: number[]): number {
    return step.reduce(
      (most, value, j) => Math.max(most, Math.abs(value) / Math.max(Math.abs(x[j]), this.#scales[j])),
      0,
    );
  }

  result({ x, norm }: Point, status: NumericsStatus, iterations: number): RootResult<number[]> {
    const counts = { iterations, evaluations: this.#evaluations, jacobians: this.#jacobians };
    return { x, converged: status === 'converged', status, residual: norm, ...counts };
  }
}

/** For a step that was shortened to nothing, and still met no finite value. */
export const noFiniteStep = (from: Point, trial: Point) =>
  notFinite('f', trial.f, `x = ${showPoint(trial.x)}, however short the step from ${showPoint(from.x)}`);
