// How far a computed X is from A⁻¹·B, at the cost of a few vectors. The error of x is A⁻¹·r, with r = b − A·x summed in
// twice f64's precision. The factors give F⁻¹·r in its place, which is off by at most the share ρ = ‖I − F⁻¹·A‖. The
// power method finds ρ, and for a singular A it is 1, since a null vector comes through unchanged.
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import { addMultiple, dot } from '../lines.js';

/** The factors' F⁻¹·b. */
export type Inverse = (b: Float64Array) => Float64Array;

/** With a larger ρ, the factors say too little of A. */
const MOST_CONTRACTION = 0.25;
const [EXACT, MOST_CONDITION] = [2 ** -14, 2 ** 50];
/** Up to this many columns are measured one by one. Of more, this many random sums are. */
const PROBES = 8;
/** The root mean square of eight random sums is below a tenth of its expectation once in 10⁷ times. */
const PROBE_MARGIN = 10;
const MARGIN = 2;

/** Values of either sign with magnitudes from 1 to 2, the same in every run. */
export function probeVector(length: number, seed = 0): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0, state = Math.imul(seed + 1, 0x9e3779b1); i < length; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    values[i] = state / 2 ** 31 + Math.sign(state);
  }
  return values;
}

/** Splits an f64 into halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

/** b − A·x, by Ogita, Rump and Oishi's compensated dot product. */
function exactResidual(a: Float64Array, x: Float64Array, b?: Float64Array): Float64Array {
  const size = x.length;
  const residual = new Float64Array(size);
  for (let i = 0, at = 0; i < size; i++) {
    let sum = b ? b[i] : 0;
    let errors = 0;
    for (let j = 0; j < size; j++) {
      const u = -a[at++];
      const v = x[j];
      const uHigh = SPLITTER * u - (SPLITTER * u - u);
      const vHigh = SPLITTER * v - (SPLITTER * v - v);
      const product = u * v;
      const next = sum + product;
      const part = next - sum;
      errors += uHigh * vHigh - product + uHigh * (v - vHigh) + (u - uHigh) * vHigh + (u - uHigh) * (v - vHigh);
      errors += sum - (next - part) + (product - part);
      sum = next;
    }
    residual[i] = sum + errors;
  }
  return residual;
}

/** NaN if any value is. */
function weightedPeak(x: Float64Array, weights?: Float64Array): number {
  let peak = 0;
  for (let i = 0; i < x.length; i++) peak = Math.max(peak, Math.abs(x[i]) * (weights ? weights[i] : 1));
  return peak;
}

/** ρ, as the second step of z ← z − F⁻¹·A·z shows it. */
function contractionOf(a: Float64Array, inverse: Inverse, size: number): number {
  const z = probeVector(size);
  const [first, second] = [0, 1].map(() => {
    addMultiple(z, 0, 1, inverse(exactResidual(a, z)), 0, size);
    return weightedPeak(z);
  });
  return first === 0 ? 0 : second / first;
}

/** A matrix within f64's rounding of a singular one may have a small ρ by luck. It passes only if its factors are all but exact. */
function isRegular(a: Float64Array, inverse: Inverse, size: number): boolean {
  const contraction = contractionOf(a, inverse, size);
  if (contraction < EXACT) return true;
  return contraction <= MOST_CONTRACTION && size * weightedPeak(inverse(probeVector(size))) < MOST_CONDITION;
}

/**
 * A bound on max|x − x*| / max|x*| for the worst column, where unknown i counts `weights[i]` times. Undefined if the
 * factors cannot tell, or the solution is not finite.
 */
export function estimateError(
  a: Float64Array,
  b: Float64Array,
  x: Float64Array,
  weights: Float64Array,
  inverse: Inverse,
) {
  const size = weights.length;
  const count = b.length / size;
  if (!isRegular(a, inverse, size)) return undefined;
  // Each column is scaled by a power of two to a largest weighted value from 1 to 2, and then they are summed.
  const units = new Float64Array(count);
  for (let at = 0; at < x.length; at++)
    units[at % count] = Math.max(units[at % count], Math.abs(x[at]) * weights[Math.floor(at / count)]);
  for (let j = 0; j < count; j++) units[j] = units[j] && 2 ** -Math.floor(Math.log2(units[j]));
  const errorOfSum = (shares: Float64Array) => {
    const [sumOfX, sumOfB] = [new Float64Array(size), new Float64Array(size)];
    for (let i = 0; i < size; i++) {
      sumOfX[i] = dot(x, i * count, shares, 0, count);
      sumOfB[i] = dot(b, i * count, shares, 0, count);
    }
    return inverse(exactResidual(a, sumOfX, sumOfB));
  };
  let error = 0;
  if (count <= PROBES) {
    for (let j = 0; j < count; j++) {
      error = Math.max(error, MARGIN * weightedPeak(errorOfSum(units.map((unit, k) => (k === j ? unit : 0))), weights));
    }
  } else {
    const squares = new Float64Array(size);
    for (let probe = 1; probe <= PROBES; probe++) {
      const errors = errorOfSum(probeVector(count, probe).map((share, j) => share * units[j]));
      errors.forEach((value, i) => (squares[i] += (value * weights[i]) ** 2 / PROBES));
    }
    error = PROBE_MARGIN * Math.sqrt(weightedPeak(squares));
  }
  if (!Number.isFinite(error)) return undefined;
  // So far it is relative to the computed solution.
  return error < 1 ? error / (1 - error) + UNIT_ROUNDOFF.f64 : Infinity;
}
