// The block of level r is a polynomial in the first one, A, with the m = 2ʳ roots 2·cos θₖ, θₖ = (k + ½)·π / m.
// Its inverse is the sum over k of (−1)ᵏ·(sin θₖ / m)·(A − 2·cos θₖ)⁻¹, whose terms can be found side by side.

export interface Lines {
  count: number;
  points: number;
  /** The conductances between lines and along them. */
  coupling: number;
  conductance: number;
  reaction: number;
}

/**
 * The weights of all levels' factors, of which there are as many as lines, and point by point their ratios
 * conductance / pivot, stored as shaders/grid/buneman/solve-factors.wgsl says.
 */
export function factorise({ count, points, coupling, conductance, reaction }: Lines) {
  const weights = new Float64Array(count);
  const shifts = new Float64Array(count);
  for (let m = 1; m <= count; m *= 2) {
    for (let k = 0; k < m; k++) {
      const angle = ((k + 0.5) * Math.PI) / m;
      weights[m - 1 + k] = ((-1) ** k * Math.sin(angle)) / m;
      shifts[m - 1 + k] = reaction + 4 * coupling * Math.sin(angle / 2) ** 2;
    }
  }
  // A nearly singular factor lives in its pivots' excess over the conductance, which is a sum of positive terms.
  const ratios = new Float64Array(count * points);
  const excesses = shifts.map((shift) => shift + conductance);
  for (let at = 0; at < ratios.length;) {
    for (let factor = 0; factor < count; factor++) {
      const excess = excesses[factor];
      const pivot = conductance + excess;
      ratios[at++] = (excess < conductance ? excess : -conductance) / pivot;
      excesses[factor] = shifts[factor] + (conductance * excess) / pivot;
    }
  }
  return { weights, ratios };
}
