// The Green's function g of the 5- or 7-point stencil on an unbounded lattice. It is the integral over all time of the heat
// that spreads from one point, and that heat is a product of one factor for each axis (Montroll and Weiss, 1965):
//
//   g(i, j, k) = ∫ exp(−reaction·t) · H(cx·t, i) · H(cy·t, j) · H(cz·t, k) dt
//   H(τ, n) = 1/2π · ∫ exp(−4τ·sin²(θ/2)) · cos(nθ) dθ
import type { Box } from '../../discretisation/discretisation.js';

/** The trapezoidal rule in ln t errs by about exp(−π² / STEP). */
const STEP = 0.25;

/** Σ H(τ, n)·cos(πnm / half) for each m ≤ half. The sum is over |n| ≤ half, with the two ends halved. */
function heatSpectrum(tau: number, half: number): Float64Array {
  const decay = (theta: number) => Math.exp(-4 * tau * Math.sin(theta / 2) ** 2);
  const spectrum = new Float64Array(half + 1);
  // Beyond this distance H is below f64's rounding.
  const spread = 13 * Math.sqrt(tau) + 10;
  if (spread < half) return spectrum.map((_, m) => decay((Math.PI * m) / half));
  // The midpoint rule in θ repeats H with this period, which keeps the copies out of the sum and θ off the frequencies.
  // The sum over n is then Dirichlet's kernel, and at most some 60 values of θ count.
  const period = 2 * half * Math.ceil((half + spread) / (2 * half));
  for (let j = 1; j < period; j += 2) {
    const theta = (Math.PI * j) / period;
    if (decay(theta) < 1e-18) break;
    let weight = (decay(theta) * Math.sin(half * theta) * Math.sin(theta)) / period;
    for (let m = 0; m <= half; m++, weight = -weight) {
      const frequency = (Math.PI * m) / half;
      spectrum[m] += weight / Math.sin((theta - frequency) / 2) / Math.sin((theta + frequency) / 2);
    }
  }
  return spectrum;
}

/**
 * The cosine transform of g, cut off at `halves` steps along each axis, with x fastest and halves + 1 values an axis.
 * In 2D with no reaction the integral diverges, and g is given the constant that makes it −ln(r) / 2π√(cx·cy) far away,
 * with r in the units of `spacing`, the step along x.
 */
export function greenSpectrum({ conductance, reaction }: Box, halves: number[], spacing: number): Float64Array {
  const [cx, cy] = conductance;
  const spectrum = new Float64Array(halves.reduce((count, half) => count * (half + 1), 1));
  // What a constant of 1 / 4π√(cx·cy) in g adds to frequency 0.
  const constant = halves[2] || reaction ? 0 : (halves[0] * halves[1]) / Math.PI / Math.sqrt(cx * cy);
  // The last thing to happen is that the heat crosses the box, or is absorbed. The first is at t ≈ 1/20, in a Box's unit.
  const late = Math.log(
    Math.max(reaction && 1 / reaction, ...halves.map((half, axis) => half ** 2 / conductance[axis])),
  );
  for (let s = -8; s < late + 6.5; s += STEP) {
    // Before and after those, t runs off doubly exponentially (Takahasi and Mori, 1974).
    const [before, after] = [Math.exp(-4 - s), Math.exp(s - late - 2)];
    const t = Math.exp(s - before + after);
    const weight = STEP * (1 + before + after) * t * Math.exp(-reaction * t);
    if (!(weight > 0)) break;
    const [x, y, z = [1]] = halves.map((half, axis) => heatSpectrum(conductance[axis] * t, half));
    for (let row = 0, at = 0; at < spectrum.length; row++) {
      const across = weight * y[row % y.length] * z[Math.floor(row / y.length)];
      for (let i = 0; i < x.length; i++) spectrum[at++] += across * x[i];
    }
    // ∫ (exp(−r² / 4t) − exp(−1 / t)) / t dt = −2·ln(r / 2), in steps along x.
    spectrum[0] -= (constant * weight * Math.exp(-1 / (cx * t))) / t;
  }
  spectrum[0] -= 2 * constant * Math.log(2 * spacing);
  return spectrum;
}
