// The steps of cubic cost from which the public routines are made. An engine runs them on the host or on a device, for
// matrices whose largest entries are near 1, and leaves its arguments as they are.
import type { Backend } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { QrPlan } from './householder.js';
import type { Stack } from './stack.js';

/** One call of a routine. */
export interface Job {
  backend: Backend;
  signal?: AbortSignal;
  /** How much of the running step is done, from 0 to 1. */
  report(fraction: number): void;
}

export interface LuFactors {
  /** U, and below the diagonal L. A column with no pivot leaves a 0 in U. */
  factors: Stack;
  /** One row: row i of L·U is row order[i] of A. */
  order: Stack;
}

export interface Engine {
  /** That of its arithmetic. */
  precision: Precision;
  multiply(a: Stack, b: Stack): Promise<Stack>;
  lu(a: Stack): Promise<LuFactors>;
  solve(a: Stack, b: Stack): Promise<LuFactors & { solution: Stack }>;
  /** L. If A is not positive definite, the first pivot that shows it is not positive in L either. */
  cholesky(a: Stack): Promise<Stack>;
  /** T⁻¹·B */
  divide(t: Stack, triangle: 'lower' | 'upper', b: Stack): Promise<Stack>;
  /** `order` is one row: column j of Q·R is column order[j] of A. */
  qr(a: Stack, plan?: QrPlan): Promise<{ q: Stack; r: Stack; order: Stack }>;
  /** J·A with orthogonal rows, and the orthogonal J. Rows shorter than NEGLIGIBLE_ROW may be left out. */
  orthogonalise(a: Stack): Promise<{ rows: Stack; rotation: Stack }>;
  /** `values` is one row. */
  eigh(a: Stack): Promise<{ values: Stack; vectors: Stack }>;
}

/** Below this, the exponents of a precision no longer hold the products that rotate a row against one of length 1. */
export const NEGLIGIBLE_ROW: Record<Precision, number> = { f32: 2 ** -90, df64: 2 ** -70, f64: 2 ** -940 };

/** Jacobi's method takes about ten. */
export const MOST_SWEEPS = 100;
