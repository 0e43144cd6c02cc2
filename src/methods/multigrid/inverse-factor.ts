// The coarsest grid's inverse as Wᵀ·W, with W = D^−½·L⁻¹ from A = L·D·Lᵀ. Rounded to f32, that form stays positive
// semidefinite, and its error grows only with the root of the condition number.

/** A small symmetric matrix as differences: (A·e)ᵢ = Σ linkᵢⱼ·(eᵢ − eⱼ) + leakᵢ·eᵢ. */
export interface SmallMatrix {
  /** The conductance between i and j > i is at i·n + j. */
  links: Float64Array;
  leak: Float64Array;
  /** Whether its basis functions are known to be independent. A small pivot is then a weak link, and no rounding error. */
  independent?: boolean;
}

/** A pivot this small beside the terms that made it is their rounding error. */
const NOISE = 1e-11;

/**
 * W in the lower triangle and Wᵀ in the upper.
 * A point whose pivot vanishes is held at 0: it is no unknown, the last of a singular region, or one whose basis
 * function the others already span.
 */
export function inverseFactor(matrix: SmallMatrix, [leakNoise, linkNoise] = [NOISE, NOISE]): Float64Array {
  const n = matrix.leak.length;
  const leak = matrix.leak.slice();
  const leakScale = leak.map(Math.abs);
  const linkScale = new Float64Array(n);
  const upper = matrix.links.slice();
  for (let i = 0; i < n; i++) {
    for (let j = i + 1; j < n; j++) {
      linkScale[i] += Math.abs(upper[i * n + j]);
      linkScale[j] += Math.abs(upper[i * n + j]);
    }
  }

  // Elimination keeps the form of conductances and leaks, so that a weak leak is not lost beside strong links.
  const factor = new Float64Array(n * n);
  for (let p = 0; p < n; p++) {
    const row = p * n;
    const linked: number[] = [];
    let pivot = leak[p];
    let terms = 0;
    for (let i = p + 1; i < n; i++) {
      if (upper[row + i] === 0) continue;
      linked.push(i);
      pivot += upper[row + i];
      terms += Math.abs(upper[row + i]);
    }
    if (matrix.independent || linked.length === 0) linkScale[p] = terms;
    const held = !(pivot > leakNoise * leakScale[p] + linkNoise * linkScale[p]);
    factor[row + p] = 1;
    for (const i of linked) {
      const share = held ? 0 : upper[row + i] / pivot;
      leak[i] += held ? upper[row + i] : share * leak[p];
      leakScale[i] += held ? linkScale[p] : Math.abs(share) * leakScale[p];
      for (const j of linked) if (j > i) upper[i * n + j] += share * upper[row + j];
      for (let j = 0; j <= p; j++) factor[i * n + j] += share * factor[row + j];
    }
    const scale = held ? 0 : 1 / Math.sqrt(pivot);
    for (let j = 0; j <= p; j++) factor[j * n + p] = factor[row + j] *= scale;
  }
  return factor;
}
