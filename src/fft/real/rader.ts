// Rader's algorithm for a real line of prime length n = 2h + 1. The indices ±g^q, q < h, are all but 0, so with
// z[q] = (x[g^q] + x[−g^q]) + i·(x[g^q] − x[−g^q]) and θ[j] = 2π·g^j / n,
//
//   X[g^m] = x[0] + C[m] − i·S[m],  C[m] = Σ Re z[q]·cos θ[q + m],  S[m] = Σ Im z[q]·sin θ[q + m].
//
// Both sums come from one complex convolution of at least 2h values, half of what a complex line needs. The inverse
// has the same sums: with z[q] = X[g^q], n·x[±g^m] = X[0] + 2·C[m] ∓ 2·S[m].
import type { Scope } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import { reversedSpectrum } from '../plan.js';
import type { Sweep } from '../sweep.js';
import { unitRoot } from '../symmetry.js';
import { batchParams } from './batch.js';
import { preparePairs } from './pairs.js';
import { gatherKernel, scatterKernel } from './rader-kernels.js';
import { complexLines, type Route } from './route.js';

/** After its convolution, a line has a place for the sum of Re z, and one for the value at index 0. */
export const RADER_EXTRA = 2;

/** Every output takes x[0] with much the same rounding, which comes back from a round trip √n times as large. */
export const LONGEST_RADER = 2 ** 14;

/** g^q mod n for q < n − 1, for the least g whose first h powers differ by more than a sign. */
function powersOfGenerator(n: number): Uint32Array {
  const powers = new Uint32Array(n - 1).fill(1);
  for (let g = 2; ; g++) {
    for (let q = 1; q < n - 1; q++) powers[q] = (powers[q - 1] * g) % n;
    if (powers.subarray(1, n >> 1).every((power) => power !== 1 && power !== n - 1)) return powers;
  }
}

/** α and β are the spectra of the cosines and of the sines, over 2·period. The cosines sum to −1, so α[0] keeps Σ Re z. */
function kernelSpectra(powers: Uint32Array, period: number) {
  const n = powers.length + 1;
  // A cosine is taken as the sine of its complement, so that the rounding of π cancels in their sum.
  const rootOf = (t: number) => [unitRoot(4 * Math.min(t, n - t) - n, 4 * n)[1], unitRoot(-t, n)[1]];
  const both = reversedSpectrum(period, (j) => (j < n - 1 ? rootOf(powers[j]) : [0, 0]));
  return (k: number) => {
    const mirror = (period - k) % period;
    const [re, im, mirrorRe, mirrorIm] = [both[2 * k], both[2 * k + 1], both[2 * mirror], both[2 * mirror + 1]];
    return [k ? re + mirrorRe : -2, im - mirrorIm, im + mirrorIm, mirrorRe - re].map((part) => part / (4 * period));
  };
}

/** The forward route and the inverse one, through a convolution of length `period`. */
export function raderRoutes(scope: Scope, precision: Precision, { length, count }: Sweep, period: number): Route[] {
  const { backend } = scope;
  const half = length >> 1;
  const stride = period + RADER_EXTRA;
  const allPowers = powersOfGenerator(length);
  const powers = scope.upload('u32', allPowers.slice(0, half + 1).fill(0, half));
  const z = scope.vector(precision, 2 * stride * count);
  const pairs = { lines: count, period, stride, JOINS: false };
  const multiply = preparePairs(scope, precision, pairs, kernelSpectra(allPowers, period));
  const lines = complexLines(stride);
  return [false, true].map((INVERSE) => {
    const shared = { length, period, stride, gain: 2 / length, INVERSE };
    const gather = scope.kernel(gatherKernel, precision, { ...shared, ...batchParams(backend, stride, count) });
    const scatter = scope.kernel(scatterKernel, precision, { ...shared, ...batchParams(backend, half + 1, count) });
    return {
      inner: { kind: 'complex', length: period, inverse: false, count, source: lines, target: lines, inPlace: [true] },
      around: (transform) => ({
        toleratesAliasing: true,
        run(input, output) {
          gather({ input, output: z, powers });
          transform(z, z);
          multiply(z);
          transform(z, z);
          scatter({ input: z, output, powers });
        },
      }),
    };
  });
}
