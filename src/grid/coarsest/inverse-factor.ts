// The coarsest grid's inverse as Wᵀ·W, with W = D^−½·L⁻¹ from A = L·D·Lᵀ. Rounded to f32, that form stays positive
// semidefinite, and its error grows only with the root of the condition number.
import { pointsOf, wrappedIndex, type GridMatrix } from '../grid-matrix.js';

/** A pivot this small beside the terms that made it is their rounding error. */
const NOISE = 1e-11;

/**
 * W in the lower triangle and Wᵀ in the upper, over the matrix's padded layout.
 * A point whose pivot vanishes is held at 0: it is no unknown, the last of a singular region, or one whose basis
 * function the others already span.
 */
export function inverseFactor(matrix: GridMatrix): Float64Array {
  const n = matrix.leak.length;
  const leak = matrix.leak.slice();
  const leakScale = leak.map(Math.abs);
  const linkScale = new Float64Array(n);
  // The conductance between i and j > i is at i·n + j.
  const upper = new Float64Array(n * n);
  for (const [i, j, k] of pointsOf(matrix.size)) {
    const from = wrappedIndex(matrix, i, j, k);
    matrix.links.forEach(([di, dj, dk], link) => {
      const to = wrappedIndex(matrix, i + di, j + dj, k + dk);
      const conductance = matrix.conductance[link][from];
      upper[Math.min(from, to) * n + Math.max(from, to)] += conductance;
      for (const end of [from, to]) linkScale[end] += Math.abs(conductance);
    });
  }

  // Elimination keeps the form of conductances and leaks, so that a weak leak is not lost beside strong links.
  const factor = new Float64Array(n * n);
  for (let p = 0; p < n; p++) {
    const row = p * n;
    const linked: number[] = [];
    let pivot = leak[p];
    for (let i = p + 1; i < n; i++) {
      if (upper[row + i] === 0) continue;
      linked.push(i);
      pivot += upper[row + i];
    }
    const held = !(pivot > NOISE * (leakScale[p] + (linked.length ? linkScale[p] : 0)));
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
