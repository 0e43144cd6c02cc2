// In sine space a plate's matrix is Λ² + U·Uᵀ (see modes.ts), so by Woodbury's identity
//
//   w = Λ⁻²·(q − U·m),  where (I + Uᵀ·Λ⁻²·U)·m = Uᵀ·Λ⁻²·q.
//
// m holds the edges' bending moments, and the right-hand side the slopes that they must undo. This capacitance system
// splits by the modes' parities into up to four blocks. In each, a pair of opposite edges is diagonal, and the two pairs
// are coupled by the Cauchy-like matrix wₖ·wₗ / (λₖ + λₗ)², whose numerical rank grows only with the log of the size.
import { invertCoupling } from './lanczos.js';
import type { Modes } from './modes.js';

/**
 * m = diagonal·slopes + left·(right·slopes). A line is a pair of modes: those of x come first, then those of y. Every
 * entry has four lanes, (parity along x) + 2·(parity along y), and a block whose parities are merged spans several.
 */
export interface Capacitance {
  rank: number;
  /** By line. */
  diagonal: Float64Array;
  /** By line, then rank. */
  right: Float64Array;
  /** By rank, then line. */
  left: Float64Array;
}

/** More than any grid that fits in memory needs in f64. */
const MOST_RANK = 200;

/** A bound on the values in `left` and in `right`. */
export const capacitanceLength = (nx: number, ny: number) => 2 * (nx + ny) * Math.min(MOST_RANK, 2 * nx, 2 * ny);

/** One axis's share of a block. */
interface Half {
  parities: number[];
  numbers: number[];
  eigenvalues: Float64Array;
  weights: Float64Array;
}

function halvesOf({ count, eigenvalues, weights, merged }: Modes): Half[] {
  const all = Array.from({ length: count }, (_, at) => at + 1);
  return (merged ? [[0, 1]] : [[0], [1]]).map((parities) => {
    const numbers = all.filter((k) => parities.includes(k % 2));
    const pick = (values: Float64Array) => Float64Array.from(numbers, (k) => values[k]);
    return { parities, numbers, eigenvalues: pick(eigenvalues), weights: pick(weights) };
  });
}

/** Σᵢ values[i] / (from[i] + to[o])² for each o. */
function cauchySums(from: Float64Array, values: Float64Array, to: Float64Array): Float64Array {
  return to.map((own) => {
    let sum = 0;
    for (let i = from.length - 1; i >= 0; i--) sum += values[i] / ((from[i] + own) * (from[i] + own));
    return sum;
  });
}

/** `scales` brings the block's diagonal to 1. */
function invertBlock(halves: Half[], tolerance: number) {
  const across = (from: number, values: Float64Array) =>
    cauchySums(halves[from].eigenvalues, values, halves[1 - from].eigenvalues);
  const scales = [1, 0].map((other) => {
    const squares = halves[other].weights.map((weight) => weight * weight);
    return across(other, squares).map((sum) => 1 / Math.sqrt(1 + sum));
  });
  const scaled = (axis: number, vector: Float64Array) =>
    vector.map((value, i) => value * scales[axis][i] * halves[axis].weights[i]);
  const couple = (axis: number, vector: Float64Array) => scaled(1 - axis, across(axis, scaled(axis, vector)));
  return { halves, scales, ...invertCoupling(halves[0].numbers.length, couple, tolerance) };
}

/** Prepares the inverse in f64, to a relative error of about `tolerance`, in O(points · rank) time. */
export function invertCapacitance([x, y]: Modes[], tolerance: number): Capacitance {
  const blocks = halvesOf(x).flatMap((alongX) => halvesOf(y).map((alongY) => invertBlock([alongX, alongY], tolerance)));
  const rank = Math.max(...blocks.map(({ basis }) => basis.length));
  const lines = x.pairs + y.pairs;
  const [diagonal, right, left] = [1, rank, rank].map((count) => new Float64Array(4 * lines * count));
  for (const { halves, scales, basis, core } of blocks) {
    for (const axis of [0, 1]) {
      const copies = halves[1 - axis].parities;
      halves[axis].numbers.forEach((k, i) => {
        const line = axis * x.pairs + (k >> 1);
        const scale = scales[axis][i];
        for (const parity of copies) {
          const lane = ((k % 2) << axis) + (parity << (1 - axis));
          diagonal[4 * line + lane] = scale * scale;
          for (let j = axis; j < basis.length; j += 2) {
            const entry = scale * basis[j][i];
            right[4 * (line * rank + j) + lane] = entry / copies.length;
            for (let m = 0; m < basis.length; m++) left[4 * (m * lines + line) + lane] += entry * core[j][m];
          }
        }
      });
    }
  }
  return { rank, diagonal, right, left };
}
