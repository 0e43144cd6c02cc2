// The direct solve on the coarsest level.
import type { Scope, Vector } from '../backend/backend.js';
import { largestMagnitude, type Precision } from '../base/precision.js';
import { createDirectSolve } from '../methods/multigrid/coarsest-kernels.js';
import { inverseFactor, type SmallMatrix } from '../methods/multigrid/inverse-factor.js';
import type { HostHierarchy } from './coarsen.js';
import { prepareProduct } from './kernels.js';
import { diagonalOf, type Network } from './network.js';

/** A pivot this small beside its row's entries is their rounding error. */
const NOISE = 1e-14;
/** The diagonal stays the pivot down to this share of the best one, which keeps a symmetric matrix's inverse so. */
const DIAGONAL_SHARE = 0.1;

/** By the elimination without subtraction if the matrix is definite or semidefinite, and else with pivoting. */
export function createCoarsestSolve(
  scope: Scope,
  precision: Precision,
  { coarsest, kind }: HostHierarchy,
): (r: Vector, e: Vector) => void {
  const size = coarsest.leak.length;
  const small = { links: denseLinks(coarsest), leak: coarsest.leak, independent: true };
  if (kind === 'semidefinite' || (kind === 'symmetric' && hasPositivePivots(small))) {
    return createDirectSolve(scope, precision, small, scope.vector(precision, size));
  }
  const dense = small.links.map((link) => -link);
  diagonalOf(coarsest).forEach((entry, row) => (dense[row * size + row] = entry));
  return prepareProduct(scope, precision, {
    offsets: Uint32Array.from({ length: size + 1 }, (_, row) => row * size),
    columns: Uint32Array.from(dense, (_, at) => at % size),
    values: pivotedInverse(dense, size),
  });
}

function denseLinks({ offsets, columns, values, leak: { length } }: Network): Float64Array {
  const links = new Float64Array(length * length);
  for (let row = 0; row < length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) links[row * length + columns[at]] = values[at];
  }
  return links;
}

function hasPositivePivots(small: SmallMatrix): boolean {
  const factor = inverseFactor(small);
  return small.leak.every((_, row) => factor[row * small.leak.length + row] > 0);
}

/** Gauss-Jordan elimination with scaled partial pivoting. An unknown whose column has no pivot is held at 0. */
function pivotedInverse(dense: Float64Array, size: number): Float64Array {
  // The rows of [A | I], each divided by its largest entry in A.
  const rows = Array.from({ length: size }, (_, index) => {
    const row = new Float64Array(2 * size);
    row.set(dense.subarray(index * size, (index + 1) * size));
    const scale = largestMagnitude(row) || 1;
    row[size + index] = 1;
    return row.map((entry) => entry / scale);
  });
  const unused = new Set(rows);
  const pivotRows = rows.map((diagonalRow, column) => {
    const sizeIn = (row: Float64Array) => Math.abs(row[column]);
    const best = [...unused].reduce((a, b) => (sizeIn(b) > sizeIn(a) ? b : a));
    if (!(sizeIn(best) > NOISE)) return undefined;
    const pivotRow =
      unused.has(diagonalRow) && sizeIn(diagonalRow) >= DIAGONAL_SHARE * sizeIn(best) ? diagonalRow : best;
    unused.delete(pivotRow);
    for (const row of rows) {
      const share = row === pivotRow ? 0 : row[column] / pivotRow[column];
      for (let at = column; share !== 0 && at < 2 * size; at++) row[at] -= share * pivotRow[at];
    }
    return pivotRow;
  });
  return dense.map((_, at) => {
    const index = Math.floor(at / size);
    const row = pivotRows[index];
    return row ? row[size + (at % size)] / row[index] : 0;
  });
}
