// Division by a lower triangle, and its inverse, on the host.
import type { Steps } from '../base/steps.js';
import { blockAt, type Block } from './block.js';
import { subtractProductInSteps } from './product.js';

const PANEL = 8;

/** X ← X·L⁻¹, for X of `rows` × `size`. With `triangular`, X is taken to be zero above its diagonal. */
export function* divideByLower(x: Block, lower: Block, rows: number, size: number, triangular = false): Steps<void> {
  for (let end = size; end > 0; end -= PANEL) {
    const first = Math.max(0, end - PANEL);
    const top = triangular ? first : 0;
    const panel = blockAt(x, top, first);
    const shape = { rows: rows - top, columns: end - first, depth: size - end };
    if (end < size) yield* subtractProductInSteps(panel, blockAt(x, top, end), blockAt(lower, end, first), shape);
    substitute(panel, blockAt(lower, first, first), rows - top, end - first);
    if (size > 256) yield;
  }
}

/** Writes L⁻¹ to `inverse`, which must not overlap L. */
export function invertLower(inverse: Block, lower: Block, size: number): Steps<void> {
  const { values, offset, stride } = inverse;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) values[offset + i * stride + j] = i === j ? 1 : 0;
  }
  return divideByLower(inverse, lower, size, size, true);
}

/** xⱼ ← (xⱼ − Σₖ xₖ·lₖⱼ) / lⱼⱼ over k > j, in each row. */
function substitute({ values, offset, stride }: Block, lower: Block, rows: number, size: number): void {
  const triangle = lower.values;
  for (let j = size - 1; j >= 0; j--) {
    const column = lower.offset + j;
    const pivot = triangle[column + j * lower.stride];
    for (let i = 0, row = offset; i < rows; i++, row += stride) {
      let sum = values[row + j];
      for (let k = j + 1; k < size; k++) sum -= values[row + k] * triangle[column + k * lower.stride];
      values[row + j] = sum / pivot;
    }
  }
}
