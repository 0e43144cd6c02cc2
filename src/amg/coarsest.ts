// The direct solve on the coarsest level.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import { finishSteps } from '../base/steps.js';
import { countTo, identity, peakOf, wholeBlock } from '../dense/lines.js';
import { factorLu } from '../dense/lu.js';
import { substitute } from '../dense/substitution.js';
import { createDirectSolve } from '../methods/multigrid/coarsest-kernels.js';
import { inverseFactor, type SmallMatrix } from '../methods/multigrid/inverse-factor.js';
import type { HostHierarchy } from './coarsen.js';
import { prepareProduct } from './kernels.js';
import { diagonalOf, type Network } from './network.js';

/** A pivot this small beside its row's entries is their rounding error. */
const NOISE = 1e-14;
/** The diagonal stays the pivot down to this share of the best one, which keeps a symmetric matrix's inverse so. */
const DIAGONAL_SHARE = 0.1;

export type CoarsestSolver = (
  scope: Scope,
  precision: Precision,
  host: HostHierarchy,
) => (r: Vector, e: Vector) => void;

/** For a definite or semidefinite matrix, as every grid's is: by the elimination without subtraction. */
export const createSemidefiniteSolve: CoarsestSolver = (scope, precision, { coarsest }) =>
  createDirectSolve(scope, precision, smallMatrixOf(coarsest), scope.vector(precision, coarsest.leak.length));

/** For any matrix: by that elimination where it is stable, and else with pivoting. */
export const createGeneralSolve: CoarsestSolver = (scope, precision, host) => {
  const { coarsest, kind } = host;
  const size = coarsest.leak.length;
  const small = smallMatrixOf(coarsest);
  if (kind === 'semidefinite' || (kind === 'symmetric' && hasPositivePivots(small))) {
    return createSemidefiniteSolve(scope, precision, host);
  }
  const dense = small.links.map((link) => -link);
  diagonalOf(coarsest).forEach((entry, row) => (dense[row * size + row] = entry));
  return prepareProduct(scope, precision, {
    offsets: Uint32Array.from({ length: size + 1 }, (_, row) => row * size),
    columns: Uint32Array.from(dense, (_, at) => at % size),
    values: pivotedInverse(dense, size),
  });
};

function smallMatrixOf({ offsets, columns, values, leak }: Network): SmallMatrix {
  const { length } = leak;
  const links = new Float64Array(length * length);
  for (let row = 0; row < length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) links[row * length + columns[at]] = values[at];
  }
  return { links, leak, independent: true };
}

function hasPositivePivots(small: SmallMatrix): boolean {
  const factor = inverseFactor(small);
  return small.leak.every((_, row) => factor[row * small.leak.length + row] > 0);
}

/** By LU with scaled partial pivoting. An unknown whose column has no pivot is held at 0. */
function pivotedInverse(dense: Float64Array, size: number): Float64Array {
  const scales = Float64Array.from({ length: size }, (_, row) => peakOf(dense, row * size, size) || 1);
  const factors = wholeBlock(
    dense.map((entry, at) => entry / scales[Math.floor(at / size)]),
    size,
  );
  const [rows, columns] = [countTo(size), countTo(size)];
  const pivoting = { candidates: size, threshold: 1, least: NOISE, diagonalShare: DIAGONAL_SHARE, rows, columns };
  const rank = finishSteps(factorLu(factors, size, pivoting));
  const leading = wholeBlock(identity(rank), rank);
  for (const triangle of ['unit-lower', 'upper'] as const)
    finishSteps(substitute(factors, triangle, leading, rank, rank));
  const inverse = new Float64Array(size * size);
  leading.values.forEach((entry, at) => {
    const row = rows[at % rank];
    inverse[columns[Math.floor(at / rank)] * size + row] = entry / scales[row];
  });
  return inverse;
}
