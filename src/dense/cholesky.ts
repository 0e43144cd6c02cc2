// Left-looking blocked Cholesky on the host (Golub and Van Loan, §4.2).
import type { Steps } from '../base/steps.js';
import { blockAt, type Block } from './block.js';
import { subtractProductInSteps } from './product.js';

const PANEL = 8;

/**
 * Overwrites the first `pivots` columns of a symmetric matrix with those of L, and the rest with their Schur complement.
 * Only the lower triangle counts, and the upper one is spoilt. Returns the pivots found, which are fewer if one was not
 * above `least`: the matrix is then of no use.
 */
export function* factorCholesky(a: Block, size: number, pivots = size, least = 0): Steps<number> {
  const update = (first: number, columns: number) => {
    const done = blockAt(a, first, 0);
    const shape = { rows: size - first, columns, depth: first, transposed: true, band: 0 };
    return subtractProductInSteps(blockAt(a, first, first), done, done, shape);
  };
  for (let first = 0; first < pivots; first += PANEL) {
    const width = Math.min(PANEL, pivots - first);
    if (first > 0) yield* update(first, width);
    const found = factorPanel(blockAt(a, first, first), size - first, width, least);
    if (found < width) return first + found;
    if (size > 256) yield;
  }
  yield* update(pivots, size - pivots);
  return pivots;
}

/** lᵢⱼ = (aᵢⱼ − Σₖ lᵢₖ·lⱼₖ) / lⱼⱼ, with lⱼⱼ the root of that difference. */
function factorPanel({ values, offset, stride }: Block, rows: number, width: number, least: number): number {
  for (let j = 0; j < width; j++) {
    const own = offset + j * stride;
    let pivot = values[own + j];
    for (let k = 0; k < j; k++) pivot -= values[own + k] * values[own + k];
    if (!(pivot > least)) return j;
    const root = (values[own + j] = Math.sqrt(pivot));
    for (let i = j + 1, row = own + stride; i < rows; i++, row += stride) {
      let sum = values[row + j];
      for (let k = 0; k < j; k++) sum -= values[row + k] * values[own + k];
      values[row + j] = sum / root;
    }
  }
  return width;
}
