import type { CsrMatrix } from './csr-matrix.js';

/** A problem as a symmetric sparse system, with its unknowns in the order of the grid's points or the mesh's nodes. */
export interface AssembledSystem {
  matrix: CsrMatrix;
  /** Includes held values and boundary fluxes. In a singular region it is already shifted. */
  rhs: Float64Array;
  /** For each unknown, its index in the solver's arrays. */
  indices: Uint32Array;
}
