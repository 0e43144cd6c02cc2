// How far an iterate is from a solution, in the spirit of Kantorovich's theorem.
//
// With w ≥ |residual| + its rounding, solve J·y = w. A positive definite J has J⁻¹ ≥ 0, so y bounds the error of the
// linearised problem. Then u ± s·y enclose a solution if the term's departure from its tangent, over that distance, is
// within (s − 1)·w. That is tested in the mean, for growing s. No s passes beyond a fold, and a wrong derivative needs a large one.
import type { Lifetime } from '../base/lifetime.js';
import { largestMagnitude, UNIT_ROUNDOFF } from '../base/precision.js';
import { fluxMagnitudes } from '../discretisation/exact-residual.js';
import { randomValues } from '../methods/probe.js';
import { moved, type Equation, type Iterate } from './equation.js';
import type { Jacobian } from './jacobian.js';
import { addFlatLevels, regularSlopes } from './sealed-regions.js';

export interface Estimate {
  /** max|u − u*|, or Infinity. */
  error: number;
  /** Whether rounding accounts for most of it, so that more steps would gain nothing. */
  rounded: boolean;
}

export const UNKNOWN_ERROR: Estimate = { error: Infinity, rounded: false };

const ROUNDINGS = 2;
const STRETCHES = [2, 4, 16, 256, 4096];
/** y need only be right to a digit, but also in a mode that has a small share of w. */
const TOLERANCE = 1e-4;

export interface Subject {
  equation: Equation;
  jacobian: Jacobian;
  rhs: ArrayLike<number>;
  lifetime: Lifetime;
}

/** `residual` is that of the iterate, or of the sum that was rounded to it. */
export async function estimateError(subject: Subject, at: Iterate, residual: Float64Array): Promise<Estimate> {
  const { equation, jacobian, lifetime } = subject;
  const slopes = regularSlopes(equation, at.slopes);
  const rounding = roundingOf(subject, at);
  const w = new Float64Array(residual.length);
  for (let i = 0; i < w.length; i++) w[i] = Math.abs(residual[i]) + rounding[i];
  if (largestMagnitude(w) === 0) return { error: 0, rounded: true };
  const bound = await jacobian.solve(slopes, w, TOLERANCE, lifetime);
  if (!bound.solved) return UNKNOWN_ERROR;
  const y = bound.x;
  const definite = !hasNegative(at.slopes) || !hasNegative(y);

  if (!definite) {
    // J⁻¹ has entries of both signs, and w may miss its largest mode. The residual itself and noise do not.
    const noise = randomValues(w.length, () => true);
    const signed = residual.map((value, i) => value + rounding[i] * Math.sign(noise[i]));
    const { x, solved } = await jacobian.solve(slopes, signed, jacobian.tightest, lifetime);
    if (!solved) return UNKNOWN_ERROR;
    for (let i = 0; i < y.length; i++) y[i] = Math.abs(y[i]) + Math.abs(x[i]);
  }

  addFlatLevels(equation, at.slopes, w, y);
  const peak = largestMagnitude(y);
  if (!(peak > 0 && peak < Infinity)) return UNKNOWN_ERROR;
  const { shares } = equation.unknowns;
  const emphasis = new Float64Array(y.length);
  for (let i = 0; i < y.length; i++) emphasis[i] = (shares[i] * Math.abs(y[i])) / peak;
  const allowance = dot(emphasis, w);
  const departure = new Float64Array(y.length);
  function holds(stretch: number): boolean {
    if (equation.evaluate('value', moved(at.u, stretch, y), departure)) return false;
    const sign = Math.sign(stretch);
    for (let i = 0; i < y.length; i++) {
      const gain = sign * (departure[i] - at.values[i] - at.slopes[i] * stretch * y[i]);
      departure[i] = definite ? -gain : Math.abs(gain);
    }
    return dot(emphasis, departure) <= (Math.abs(stretch) - 1) * allowance;
  }
  const stretch = STRETCHES.find((s) => holds(s) && holds(-s)) ?? Infinity;
  return { error: stretch * peak, rounded: 2 * dot(emphasis, rounding) > allowance };
}

/** What the roundings of the sources, of the term and of its argument may hide in each row. */
function roundingOf({ equation, rhs }: Subject, { u, values, slopes }: Iterate): Float64Array {
  const { shares } = equation.unknowns;
  const sizes = fluxMagnitudes(equation.problem) ?? new Float64Array(u.length);
  for (let i = 0; i < u.length; i++) {
    if (!shares[i]) continue;
    const size = sizes[i] + Math.abs(rhs[i]) + Math.abs(values[i]) + Math.abs(slopes[i] * u[i]);
    sizes[i] = ROUNDINGS * UNIT_ROUNDOFF.f64 * size;
  }
  return sizes;
}

function hasNegative(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] < 0) return true;
  return false;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
