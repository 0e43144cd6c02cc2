// A matrix as the methods see it. Each factory compiles its kernels in the operator's scope, so call it during set-up.
// Every pass writes its whole output, with 0 (by selection, not multiplication) wherever there is no unknown.
import type { Launch, Scope, Vector } from '../backend/backend.js';
import type { Sum } from '../vectors/sum-kernels.js';
import type { Precision } from '../base/precision.js';

export interface ResidualPass {
  /** Σ (normScale·rowScale·r)², in the inner precision. */
  squares: Sum;
  /** r = b − A·x. It also raises peaks[SIZE] to max|x|. */
  run: Launch<'x' | 'b' | 'r' | 'peaks'>;
  /** The same, guarded and for an x just loaded, which it need not read if there was no guess. */
  open?: Launch<'x' | 'b' | 'r' | 'peaks'>;
  /** As `open`, but it may do nothing at all if there was no guess. */
  openIfGuessed?: Launch<'x' | 'b' | 'r' | 'peaks'>;
}

export interface ProductPass {
  /** x·y, in the operator's precision. */
  dot: Sum;
  /** y = A·x */
  run: Launch<'x' | 'y'>;
}

/** One iteration of a relaxation method for A·x = b. */
export interface Sweep {
  /** Whether the result is in `x`, with `next` as scratch. If not, it is in `next`, and `x` is unchanged. */
  inPlace: boolean;
  run(vectors: { b: Vector; x: Vector; next: Vector }): void;
}

/** Enough for iterative refinement. */
export interface ResidualOperator {
  scope: Scope;
  precision: Precision;
  /** Values in a vector, padding included. */
  length: number;
  unknowns: number;
  /** A bound on the largest absolute row sum. */
  norm: number;
  /** `output` is the format of r: the operator's precision or its inner one. Without it, only the norm is found. */
  residual(output?: Precision): ResidualPass;
}

export interface Operator extends ResidualOperator {
  /** Packed as in Layout: the factors of a residual's entries in its norm. Without it they are 1. */
  rowScale?: Vector;
  /** A bound on the eigenvalues of D⁻¹A. */
  jacobiRadius: number;
  /** Roughly, the passes over a vector that one SOR sweep costs, where that is more than 4. */
  sweepPasses?: number;
  product(): ProductPass;
  /** next = x + ω·D⁻¹(b − A·x). With `fromZero`, x is taken as 0 and not read. */
  jacobi(omega: number, fromZero: boolean): Launch<'b' | 'x' | 'next'>;
  /** One SOR sweep in the operator's own order; with `symmetric`, one back as well. */
  sor(omega: number, symmetric: boolean): Sweep;
  /** NullSpace.project, for an operator that may be singular. */
  project?(r: Vector): void;
}

/** An approximate inverse M. */
export interface Preconditioner {
  name: string;
  /** The format of r and z: the operator's precision or its inner one. */
  precision: Precision;
  /** Whether M is close enough to A⁻¹ that a step's size measures the error, as for multigrid and direct solves. */
  strong: boolean;
  /** If not, CG takes its flexible form. */
  symmetric: boolean;
  /** Roughly, the passes over a vector that one application makes. */
  passes: number;
  /** Whether r and z may be the same vector. */
  inPlace?: boolean;
  /** z = M·r. It leaves a separate r unchanged, and keeps nothing from one call to the next. */
  apply(r: Vector, z: Vector): void;
}
