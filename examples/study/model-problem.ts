// −∇²u = f on the unit square, with u = p(x)·p(1 − y) and p(t) = t − t³. Second differences of a cubic are exact, so u
// solves the discrete system on every grid, and any error is the solver's. No method gets it for free: it holds every mode.
import type { Precision } from 'gridsolve';

/** The largest error, relative to the largest value of u, that passes the check. */
export const ERROR_LIMITS: Record<Precision, number> = { f32: 1e-5, df64: 1e-11, f64: 1e-11 };

const cubic = (t: number) => t - t ** 3;
const PEAK = cubic(Math.sqrt(1 / 3)) ** 2;

export function modelRhs(size: number, precision: Precision): Float32Array | Float64Array {
  const rhs = precision === 'f32' ? new Float32Array(size * size) : new Float64Array(size * size);
  for (let j = 0; j < size; j++) {
    const t = 1 - j / (size - 1);
    for (let i = 0; i < size; i++) {
      const x = i / (size - 1);
      rhs[i + size * j] = 6 * (x * cubic(t) + t * cubic(x));
    }
  }
  return rhs;
}

/** NaN if the answer holds one, or is too short. */
export function modelError(size: number, answer: ArrayLike<number>): number {
  const profile = Float64Array.from({ length: size }, (_, i) => cubic(i / (size - 1)));
  let error = 0;
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      error = Math.max(error, Math.abs(answer[i + size * j] - profile[i] * profile[size - 1 - j]));
    }
  }
  return error / PEAK;
}
