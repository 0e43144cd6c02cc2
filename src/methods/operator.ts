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
  /** The caller's precision, where the operator works in a wider one. */
  delivered?: Precision;
  /** Values in a vector, padding included. */
  length: number;
  unknowns: number;
  /** A bound on the largest absolute row sum. */
  norm: number;
  /** `output` is the format of r: the operator's precision or its inner one. Without it, only the norm is found. */
  residual(output?: Precision): ResidualPass;
  /** For a singular operator: NullSpace.removeMean. */
  removeMean?(x: Vector): void;
  /** For a singular operator: prepares NullSpace.project for residuals of this format. */
  projection?(format: Precision): (r: Vector) => void;
}

export interface Operator extends ResidualOperator {
  /** Packed as in Layout: the factors of a residual's entries in its norm. Without it they are 1. */
  rowScale?: Vector;
  /** A bound on the eigenvalues of D⁻¹A. */
  jacobiRadius: number;
  product(): ProductPass;
  /** next = x + ω·D⁻¹(b − A·x). With `fromZero`, x is taken as 0 and not read. */
  jacobi(omega: number, fromZero: boolean): Launch<'b' | 'x' | 'next'>;
  /** One SOR sweep in the operator's own order; with `symmetric`, one back as well. */
  sor(omega: number, symmetric: boolean): Sweep;
}

/** An approximate inverse M. */
export interface Preconditioner {
  name: string;
  /** The format of r and z: the operator's precision or its inner one. */
  precision: Precision;
  /** Whether M is meant to be close to A⁻¹, as multigrid and direct solves are, so that few iterations are expected. */
  strong: boolean;
  /** Where it is known: the factor by which x += M·r shrinks every mode of the error. A step then measures the error. */
  contraction?: number;
  /** If not, CG takes its flexible form. */
  symmetric: boolean;
  /** Whether r and z may be the same vector. */
  inPlace?: boolean;
  /** z = M·r. It leaves a separate r unchanged, and keeps nothing from one call to the next. */
  apply(r: Vector, z: Vector): void;
}
