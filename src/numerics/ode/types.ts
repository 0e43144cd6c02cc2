import type { Jacobian, NumericsStatus } from '../types.js';

/** `Y` is an array of numbers, or one number. */
export interface OdeOptions<Y = number[]> {
  /** Dormand and Prince's `'rk45'` (the default), classical `'rk4'`, `'adams'` of order 4, or Radau IIA for `'stiff'`. */
  method?: 'rk45' | 'rk4' | 'adams' | 'stiff';
  /** Alone, it fixes the step. With `rtol` or `atol`, it is the longest step. */
  step?: number;
  /** A step's error in y[i] is held to about atol + rtol·|y[i]|. They are 1e-6 and 1e-9 by default. */
  rtol?: number;
  atol?: number | ArrayLike<number>;
  /** The times at which to give y, in order from t0 to t1. By default, t0 and the end of every step. */
  at?: ArrayLike<number>;
  /** ∂f/∂y, for `'stiff'`. By default, forward differences. */
  jacobian?(t: number, y: Y): Y extends number ? number : Jacobian;
  /** Under step control, it gives up after this many steps; 200,000 by default. */
  maxSteps?: number;
}

export interface OdeResult<Y = number[]> {
  /** They end early if it did not converge. */
  t: number[];
  y: Y[];
  converged: boolean;
  /** `'diverged'` where the solution blew up, and `'max-iterations'` after `maxSteps`. */
  status: NumericsStatus;
  steps: number;
  /** The calls of f, those for differences included. */
  evaluations: number;
  jacobians: number;
}

/** The solution at a time, with its slope. */
export interface Knot {
  t: number;
  y: number[];
  f: number[];
}

export interface Step {
  end: Knot;
  /** y at a share of the step, from 0 to 1. */
  within(share: number): number[];
}

export interface Attempt extends Step {
  /** In units of the tolerance. */
  error: number;
}

/** A step from a knot to the time t. It is undefined if it met a value that is not finite, or could not be solved for. */
export type Attempter<Made = Attempt> = (from: Knot, t: number) => Made | undefined;
