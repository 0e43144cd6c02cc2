// A time-stepping scheme only sequences kernels, as a method does.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Samples } from '../discretisation/field.js';
import type { Body, Medium, Term } from './medium.js';
import type { Effort, ShiftedSolve } from './shifted-solve.js';

/** What a scheme is built from. Vectors are in the padded layout, and in the working `precision`. */
export interface Parts extends Body {
  scope: Scope;
  precision: Precision;
  medium: Medium;
  u: Vector;
  /** Present if the plan has a shift. */
  solve?: ShiftedSolve;
  /** Present if some unknowns have no mass. A velocity has no load. */
  settle?(x: Vector, load?: Vector): void;
}

/** A part of a step. Its load is w·f / unit + lift, with f and the boundary's values each a sum of terms. */
export interface Stage {
  source: Term[];
  boundary: Term[];
  /** Unless the terms were summed, which `summed` tells of the boundary's, the load is simply the steady one. */
  run(load: Vector, effort: Effort, summed: boolean): void;
}

export interface Scheme {
  stages: Stage[];
  /** The first guesses of its solves, and whatever else besides u and q one step leaves to the next. */
  carried: Vector[];
  /** A wave's u̇·dt / 2. */
  q?: Vector;
  /** For a scheme whose steps go to and fro between two vectors. */
  alternation?: {
    /** The vector that has the state between runs of steps, in place of `Parts.u`. */
    home(): Vector;
    /** Gives the other vector the first state too, so that neither ever holds anything but a state. */
    begin(): void;
    /** Ends a run. The state is copied home if the device may have skipped the steps; otherwise the home moves. */
    settle(maySkip: boolean): void;
  };
}

/** A scheme before anything is allocated. */
export interface Plan {
  /** Its steps solve with A + shift, in the caller's units. */
  shift?: Samples;
  build(parts: Parts): Scheme;
}

/** The value at one moment of a step. */
export const moment = (at: number): Term[] => [{ at, weight: 1 }];

/** The mean of the values at the step's start and at a later moment: the trapezoidal rule. */
export const meanUpTo = (at: number): Term[] => [0, at].map((at) => ({ at, weight: 0.5 }));
