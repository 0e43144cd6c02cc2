import type { Precision } from '../../base/precision.js';

/** A matrix, or a batch of matrices of one shape. */
export interface DenseMatrix {
  rows: number;
  columns: number;
  /** Row by row, and the matrices of a batch in turn. */
  values: ArrayLike<number>;
  /** The number of matrices, 1 by default. */
  batch?: number;
}

/** A matrix that a routine returns. It has `batch` if an argument had. */
export interface DenseResult extends DenseMatrix {
  /** A `Float32Array` in f32, and else a `Float64Array`. */
  values: Float32Array | Float64Array;
}

export interface DenseOptions {
  /** `'f32'` by default. */
  precision?: Precision;
  /** Rejects the call with the signal's reason. */
  signal?: AbortSignal;
  /** `fraction` rises to 1. */
  onProgress?: (progress: { fraction: number }) => void;
}

export interface EighOptions extends DenseOptions {
  /** A symmetric positive definite M, for A·x = λ·M·x. The vectors then have XᵀM·X = I. */
  mass?: DenseMatrix;
}

export interface LeastSquaresOptions extends DenseOptions {
  /** Singular values up to this share of the largest count as 0. By default 4·√max(rows, columns) units of rounding. */
  cutoff?: number;
}
