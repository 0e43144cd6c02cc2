// A·x = λ·M·x as the eigensolvers see it, scaled so that the entries of both matrices are near 1.
import type { Scope } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import type { Columns } from './columns.js';

export interface Pencil {
  unknowns: number;
  /** The diagonal of M, with 0 where a vector has no unknown, or one without mass. Its length is the vectors'. */
  masses: Float64Array;
  /** All of M, where that is more than its diagonal. */
  mass?: SquareMatrix;
  /** A on the host, for a factor. */
  stiffness(): SquareMatrix;
  /** The sum of the magnitudes in each row of A. */
  rowSizes: Float64Array;
  /** A on a backend and, if the problem has a solver of its own, an approximation to A⁻¹. */
  build(scope: Scope, precision: Precision): Promise<{ operator: Operator; inverse?: Preconditioner }>;
  /** Whether A is positive semidefinite, and its products keep the digits of small eigenvalues, as differences do. */
  differences?: boolean;
  /** Whether f32 may be enough to work in. */
  narrow?: boolean;
  /** Up to `count` vectors with disjoint supports, which are all that A maps to 0. */
  nullVectors?(count: number): Columns;
  /** The least eigenvalues and their vectors, where a formula gives them. They are checked like any others. */
  guess?(count: number): { values: number[]; vectorAt(index: number): Float64Array };
}

/** A caller's problem as a pencil. */
export interface Posed {
  pencil: Pencil;
  /** The caller's λ is this times the pencil's, and the caller's xᵀ·M·x is `massUnit` times the pencil's. */
  unit: number;
  massUnit: number;
  /** How many eigenvalues are known to be 0, although the rounding of the matrix's entries moves them. */
  zeros?: number;
  /** The caller's array for one of the pencil's vectors. */
  expand(x: Float64Array): Float64Array;
}
