// Jacobi's method on the coarse points and on the fine points in turn. Where neither set has links within it, as on the
// finest level of a plain grid, that is red-black Gauss-Seidel.
import type { Network } from './network.js';

/** The weights keep the eigenvalues of a step's weights·A below this. Any bound below 2 converges if A is definite. */
const RADIUS = 1.5;
/** The reciprocal of a smaller diagonal entry would overflow f32. */
const SMALLEST = 2 ** -126;

/** The coarse points, then the fine ones. */
export function relaxationOrder(isCoarse: Uint8Array, coarseSize: number): Uint32Array {
  const order = new Uint32Array(isCoarse.length);
  for (let point = 0, coarse = 0, fine = coarseSize; point < order.length; point++) {
    order[isCoarse[point] ? coarse++ : fine++] = point;
  }
  return order;
}

/** 1 / aᵢᵢ, or less where Gershgorin's disc within the point's set asks for it. 0 for a row of zeros. */
export function relaxationWeights({ offsets, columns, values, leak }: Network, isCoarse: Uint8Array): Float64Array {
  const weights = new Float64Array(leak.length);
  for (let point = 0; point < leak.length; point++) {
    let diagonal = leak[point];
    let radius = 0;
    for (let at = offsets[point]; at < offsets[point + 1]; at++) {
      diagonal += values[at];
      if (isCoarse[columns[at]] === isCoarse[point]) radius += Math.abs(values[at]);
    }
    const divisor = Math.max(Math.abs(diagonal), (Math.abs(diagonal) + radius) / RADIUS);
    if (divisor >= SMALLEST) weights[point] = (diagonal < 0 ? -1 : 1) / divisor;
  }
  return weights;
}
