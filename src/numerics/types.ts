import type { Status } from '../stopping/verdict.js';

/** A solver's statuses, and `'local-minimum'`: |f| falls no further here, but this is no root. */
export type NumericsStatus = Status | 'local-minimum';

/** ∂fᵢ/∂xⱼ in row i: a `DenseMatrix`, or an array of rows. */
export type Jacobian = { rows: number; columns: number; values: ArrayLike<number> } | ArrayLike<ArrayLike<number>>;

export interface RootResult<X> {
  x: X;
  converged: boolean;
  status: NumericsStatus;
  /** ‖f(x)‖₂ */
  residual: number;
  iterations: number;
  /** The calls of f, those for differences included. */
  evaluations: number;
  /** The Jacobians or derivatives that were taken. */
  jacobians: number;
}
