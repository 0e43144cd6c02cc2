// A similarity that costs no rounding and makes eigenvalues more accurate (Parlett and Reinsch), with the norms that
// James, Langou and Lowery recommend.
import { countTo, norm, swap } from './lines.js';

/** Entry (i, j) of `matrix` is entry (order[i], order[j]) of the original, times scales[j] / scales[i]. */
export interface Balanced {
  matrix: Float64Array;
  order: Int32Array;
  scales: Float64Array;
}

/** A scaling must shrink a row and its column to this share of their norms. */
const WORTHWHILE = 0.95;
const WIDEST_SCALE = 2 ** 400;

export function balance(original: Float64Array, size: number, scaling: boolean): Balanced {
  const balanced = { matrix: original.slice(), order: countTo(size), scales: new Float64Array(size).fill(1) };
  const { matrix, scales } = balanced;
  const [first, end] = isolateEigenvalues(balanced, size);
  for (let changed = scaling; changed;) {
    changed = false;
    for (let i = first; i < end; i++) {
      const column = norm(matrix, first * size + i, end - first, size);
      const row = norm(matrix, i * size + first, end - first);
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!(column * factor + row / factor < WORTHWHILE * (column + row))) continue;
      if (Math.max(scales[i] * factor, 1 / (scales[i] * factor)) > WIDEST_SCALE) continue;
      for (let j = 0; j < size; j++) {
        if (j === i) continue;
        matrix[j * size + i] *= factor;
        matrix[i * size + j] /= factor;
      }
      scales[i] *= factor;
      changed = true;
    }
  }
  return balanced;
}

/** Moves rows with nothing off the diagonal to the end, and such columns to the front. Returns the range that is left. */
function isolateEigenvalues({ matrix, order }: Balanced, size: number): [number, number] {
  let [first, end] = [0, size];
  const isBare = (i: number, apart: number, along: number) => {
    for (let j = first; j < end; j++) if (j !== i && matrix[i * apart + j * along] !== 0) return false;
    return true;
  };
  const move = (i: number, to: number) => {
    swap(matrix, i * size, to * size, size);
    swap(matrix, i, to, size, size);
    swap(order, i, to);
  };
  for (let i = end - 1; i >= first; i--) {
    if (isBare(i, size, 1)) move(i, --end);
    else if (isBare(i, 1, size)) move(i, first++);
    else continue;
    i = end;
  }
  return [first, end];
}
