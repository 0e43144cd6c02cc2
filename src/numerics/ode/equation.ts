// The caller's y′ = f(t, y), checked and counted, with the norm in which its errors are measured.
import { notFinite, returnedJacobian, returnedVector, showPoint } from '../callbacks.js';
import { callAtOnce } from '../calls.js';
import { differenceJacobian } from '../differences.js';
import { allFinite, twoNorm } from '../vectors.js';
import type { Knot } from './types.js';

type Callback = (t: number, y: number[]) => unknown;

const describe = (t: number, y: number[]) => `t = ${t}, y = ${showPoint(y)}`;

/** NaN beside values this large comes from their overflow. */
const HUGE = 1e100;

export class Equation {
  readonly #f: Callback;
  readonly #jacobian?: Callback;
  readonly rtol: number;
  readonly #atol: number[];
  evaluations = 0;
  jacobians = 0;
  /** The error to raise if the latest NaN cannot be avoided. */
  fault?: () => Error;

  constructor(f: Callback, jacobian: Callback | undefined, rtol: number, atol: number[]) {
    this.#f = f;
    this.#jacobian = jacobian;
    this.rtol = rtol;
    this.#atol = atol;
  }

  /** NaN where y is not finite, which f is not asked. */
  slope(t: number, y: number[]): number[] {
    if (!allFinite(y)) return y.map(() => NaN);
    this.evaluations++;
    const f = returnedVector('f', this.#f(t, [...y]), y.length, () => describe(t, y));
    if (f.some(Number.isNaN) && twoNorm(y) < HUGE) {
      this.fault = () => notFinite('f', f, `${describe(t, y)}, however short the step`);
    }
    return f;
  }

  knot(t: number, y: number[]): Knot | undefined {
    const f = this.slope(t, y);
    return allFinite(f) ? { t, y, f } : undefined;
  }

  start(t: number, y: number[]): Knot {
    const f = this.slope(t, y);
    if (!allFinite(f)) throw notFinite('f', f, describe(t, y));
    return { t, y, f };
  }

  jacobian({ t, y, f }: Knot): number[] {
    this.jacobians++;
    if (this.#jacobian) return returnedJacobian(this.#jacobian(t, [...y]), y.length, y.length, () => describe(t, y));
    const slope = (moved: number[]) => this.slope(t, moved);
    const call = function* (moved: number[]) {
      return (yield () => slope(moved)) as number[];
    };
    const scales = this.#atol.map((atol) => Math.min(1, atol / this.rtol) || this.rtol);
    return callAtOnce(differenceJacobian(call, y, f, scales));
  }

  /** The root mean square of `change`, in units of the tolerance between two states. It may hold several vectors in turn. */
  norm(change: ArrayLike<number>, y: number[], next = y): number {
    let sum = 0;
    for (let at = 0; at < change.length; at++) {
      const i = at % y.length;
      if (change[at] !== 0)
        sum += (change[at] / (this.#atol[i] + this.rtol * Math.max(Math.abs(y[i]), Math.abs(next[i])))) ** 2;
    }
    return Math.sqrt(sum / change.length);
  }
}
