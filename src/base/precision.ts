import { checkChoice } from './checks.js';

/** `'df64'` is a pair of f32 values with 48 significant bits; `'f64'` runs on the CPU only. */
export type Precision = 'f32' | 'df64' | 'f64';

export const checkPrecision = (value: unknown = 'f32') =>
  checkChoice<Precision>('precision', value, ['f32', 'df64', 'f64']);

/** The precision of preconditioners and norms: f32 inside a df64 solve costs no iterations. */
export const innerPrecision = (precision: Precision): Precision => (precision === 'f64' ? 'f64' : 'f32');

export const UNIT_ROUNDOFF: Record<Precision, number> = { f32: 2 ** -24, df64: 2 ** -48, f64: 2 ** -53 };

/** The relative error, in the maximum norm, that counts as the precision's limit. */
export const ACCURACY: Record<Precision, number> = { f32: 1e-6, df64: 1e-12, f64: 1e-13 };

/** The relative error beyond which a grid solve with no tolerance is not called converged. */
export const ERROR_LIMIT: Record<Precision, number> = { f32: 1e-5, df64: 1e-11, f64: 1e-11 };

/** The digits that a default solve gains, with one to spare. */
export const DIGITS: Record<Precision, number> = { f32: 8, df64: 14, f64: 16 };

/** Stands for the exponent of 0: below any real one, and still exact in f32. */
export const NO_EXPONENT = -100000;

/** The e with 2^e ≤ |value| < 2^(e+1), to rounding. */
export const exponentOf = (value: number) => (value === 0 ? NO_EXPONENT : Math.floor(Math.log2(Math.abs(value))));

/** value·2^exponent, in two steps so that the factor itself stays in range. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  if (value === 0) return 0;
  const half = Math.trunc(exponent / 2);
  return value * 2 ** half * 2 ** (exponent - half);
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const magnitude = Math.abs(values[i]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}
