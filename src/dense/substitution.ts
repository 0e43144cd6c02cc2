// X ← T⁻¹·X for a triangle T, on the host.
import { finishSteps, type Steps } from '../base/steps.js';
import { blockAt, type Block } from './block.js';
import { addMultiple, dot, wholeBlock } from './lines.js';
import { subtractProductInSteps } from './product.js';

/** The part of a square that counts. A unit triangle's diagonal is taken as 1. */
export type Triangle = 'lower' | 'unit-lower' | 'upper';

const PANEL = 16;

/** X is `size` × `columns`. */
export function* substitute(t: Block, triangle: Triangle, x: Block, size: number, columns: number): Steps<void> {
  const upper = triangle === 'upper';
  for (let done = 0; done < size; done += PANEL) {
    const rows = Math.min(PANEL, size - done);
    const [first, known] = upper ? [size - done - rows, size - done] : [done, 0];
    const shape = { rows, columns, depth: done };
    yield* subtractProductInSteps(blockAt(x, first, 0), blockAt(t, first, known), blockAt(x, known, 0), shape);
    for (let step = 0; step < rows; step++) {
      const i = upper ? first + rows - 1 - step : first + step;
      const [own, row] = [x.offset + i * x.stride, t.offset + i * t.stride];
      for (let k = upper ? i + 1 : first, end = k + step; k < end; k++) {
        addMultiple(x.values, own, -t.values[row + k], x.values, x.offset + k * x.stride, columns);
      }
      if (triangle !== 'unit-lower') for (let j = 0; j < columns; j++) x.values[own + j] /= t.values[row + i];
    }
    if (size > 256) yield;
  }
}

/** The same for one vector, and a T with `stride` values a row. */
export function substituteVector(t: Float64Array, triangle: Triangle, x: Float64Array, stride = x.length): void {
  const { length } = x;
  for (let step = 0; step < length; step++) {
    const i = triangle === 'upper' ? length - 1 - step : step;
    const first = triangle === 'upper' ? i + 1 : 0;
    x[i] -= dot(t, i * stride + first, x, first, step);
    if (triangle !== 'unit-lower') x[i] /= t[i * stride + i];
  }
}

/** The same at once, for whole arrays. Returns X. */
export function divideByTriangle(t: Float64Array, triangle: Triangle, x: Float64Array, size: number): Float64Array {
  const columns = x.length / size;
  finishSteps(substitute(wholeBlock(t, size), triangle, wholeBlock(x, columns), size, columns));
  return x;
}
