import type { Precision } from '../base/precision.js';
import type { Field } from '../discretisation/types.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import type { MeshField } from '../mesh/types.js';
import type { Progress } from '../solver/types.js';
import type { Status } from '../stopping/verdict.js';

/** What `findModes`, `findEigenpairs` and `pageRank` share. */
export interface IterationOptions {
  /** Of the results; `'f32'` by default. The work is done in a wider one where that is needed. */
  precision?: Precision;
  /** The residual at which to stop, relative to the eigenvalue; for `pageRank`, the error in the 1-norm. */
  tolerance?: number;
  maxIterations?: number;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface ModeOptions extends IterationOptions {
  /** How many, with their multiplicity. */
  count: number;
  /** Asks for the eigenvalues nearest to this in place of the least. It takes a sparse factorisation. */
  near?: number;
  /** Above 0; 1 by default. For a plate it is the mass per area. A mesh's may be a record by region. */
  density?: Field | MeshField;
}

export interface EigenpairOptions extends IterationOptions {
  /** How many, with their multiplicity. */
  count: number;
  /** By value for a symmetric matrix, and by modulus for another. `'smallest'` by default, except for method `'power'`. */
  which?: 'smallest' | 'largest';
  /** In place of `which`: the eigenvalues nearest to this. It takes a sparse factorisation. */
  near?: number;
  /** The M of A·x = λ·M·x: symmetric and positive definite. */
  mass?: CsrMatrix;
  /** `'auto'` (the default) takes one of the next three. `'power'` and `'inverse'` are the textbook's iterations. */
  method?: 'auto' | 'lobpcg' | 'lanczos' | 'arnoldi' | 'power' | 'inverse';
  /** A vector to start from, or up to `count` of them. */
  initial?: ArrayLike<number> | ArrayLike<number>[];
}

export interface Modes {
  /** Ascending; for a matrix that is not symmetric, the real parts, in order of modulus. */
  values: Float64Array;
  /** Only for a matrix that is not symmetric. A complex pair is adjacent, and the positive part comes first. */
  imaginary?: Float64Array;
  /**
   * `Float32Array`s in f32, and otherwise `Float64Array`s. A complex pair j, j + 1 has the eigenvectors
   * vectors[j] ± i·vectors[j + 1], so there is one vector more than `count` if the last value begins a pair.
   */
  vectors: (Float32Array | Float64Array)[];
  /** ‖A·x − λ·M·x‖₂ / ((‖A‖∞ + |λ|·‖M‖∞)·‖x‖₂) for each pair, before x is rounded to `precision`. */
  residuals: number[];
  converged: boolean;
  status: Status;
  method: string;
  /** Steps of LOBPCG or of a plain iteration; cycles between restarts of Lanczos and Arnoldi. */
  iterations: number;
}

export interface PageRankOptions extends IterationOptions {
  /** The chance of following a link, from 0 to 1; 0.85 by default. */
  damping?: number;
  /** Weights of where a jump lands, and where a node with no links leads. All are alike by default. */
  personalization?: ArrayLike<number>;
}

export interface PageRanks {
  /** They add up to 1. A `Float32Array` in f32, and otherwise a `Float64Array`. */
  ranks: Float32Array | Float64Array;
  iterations: number;
  converged: boolean;
  status: Status;
}
