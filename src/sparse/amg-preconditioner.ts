// Algebraic multigrid for any matrix whose diagonal has no zero: M = S·cycle(L·A·S)·L, with diagonal L and S.
import { coarsen, transposeHierarchy, type HostHierarchy } from '../amg/coarsen.js';
import { createGeneralSolve } from '../amg/coarsest.js';
import { createAmgPreconditioner, uploadHierarchy } from '../amg/hierarchy.js';
import { prepareProduct } from '../amg/kernels.js';
import type { Network } from '../amg/network.js';
import { UNIT_ROUNDOFF } from '../base/precision.js';
import { findAsymmetry, radiusRatio, type SquareMatrix } from '../matrix/square-matrix.js';
import type { Operator, Preconditioner } from '../methods/operator.js';

/** Beyond this `radiusRatio`, the unknowns have different units: a constant is no smooth error, and differences lose digits. */
const UNSCALED_RATIO = 4;
/** Entries that differ from their mirror images by less than this count as symmetric. */
const SYMMETRY = 1e-12;

export interface MatrixHierarchy {
  host: HostHierarchy;
  /** L and S, each absent where it is the identity. */
  left?: Float64Array;
  right?: Float64Array;
  /** Whether L·A·S is a symmetric network with no negative link or leak, on which a cycle misses no error. */
  diffusive: boolean;
}

/** With `definite`, M is positive definite even if A is not. */
export function coarsenMatrix(matrix: SquareMatrix, definite: boolean): MatrixHierarchy {
  const { diagonal } = matrix;
  const rescales = radiusRatio(matrix) > UNSCALED_RATIO;
  const right = diagonal.map((entry) => (rescales ? Math.abs(entry) ** -0.5 : 1));
  const left = right.map((factor, row) => factor * Math.sign(diagonal[row]));
  const scaled = scale(matrix, left, right);
  const network = networkOf(scaled);
  if (definite) makeDominant(network);
  const symmetric = !findAsymmetry(scaled, SYMMETRY);
  const isPositive = (values: Float64Array) => values.every((value) => value >= 0);
  const diffusive = symmetric && !definite && isPositive(network.values) && isPositive(network.leak);
  const unlessIdentity = (factors: Float64Array) => (factors.every((factor) => factor === 1) ? undefined : factors);
  return {
    host: coarsen(network, diffusive || definite ? 'semidefinite' : symmetric ? 'symmetric' : 'general'),
    left: unlessIdentity(left),
    right: unlessIdentity(right),
    diffusive,
  };
}

/** That of Mᵀ, for BiCG. */
export const transposeMatrixHierarchy = ({ host, left, right, diffusive }: MatrixHierarchy): MatrixHierarchy => ({
  host: transposeHierarchy(host),
  left: right,
  right: left,
  diffusive,
});

export function createMatrixAmg(
  { scope, precision, length }: Pick<Operator, 'scope' | 'precision' | 'length'>,
  hierarchy: MatrixHierarchy,
): Preconditioner {
  const cycle = createAmgPreconditioner(uploadHierarchy(scope, precision, hierarchy.host, createGeneralSolve));
  const [left, right] = [hierarchy.left, hierarchy.right].map((values) => {
    if (!values) return undefined;
    const offsets = Uint32Array.from({ length: values.length + 1 }, (_, row) => row);
    const multiply = prepareProduct(scope, precision, { offsets, columns: offsets.subarray(0, -1), values });
    return { multiply, scratch: scope.vector(precision, length) };
  });
  return {
    ...cycle,
    strong: hierarchy.diffusive,
    apply(r, z) {
      left?.multiply(r, left.scratch);
      cycle.apply(left?.scratch ?? r, right?.scratch ?? z);
      right?.multiply(right.scratch, z);
    },
  };
}

function scale(matrix: SquareMatrix, left: Float64Array, right: Float64Array): SquareMatrix {
  const { offsets, columns } = matrix;
  const values = matrix.values.slice();
  for (let row = 0; row < left.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) values[at] *= left[row] * right[columns[at]];
  }
  return { offsets, columns, values, diagonal: matrix.diagonal.map((entry, row) => entry * left[row] * right[row]) };
}

/** A row sum within the rounding error of its terms is taken as 0, so that a Laplacian's rows do not leak. */
function networkOf({ offsets, columns, values, diagonal }: SquareMatrix): Network {
  const leak = diagonal.map((entry, row) => {
    let sum = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sum += values[at];
    const noise = (offsets[row + 1] - offsets[row]) * UNIT_ROUNDOFF.f64 * entry;
    return Math.abs(entry + sum) <= noise ? 0 : entry + sum;
  });
  return { offsets, columns, values: values.map((value) => -value), leak };
}

/** Turns what a diagonal entry lacks of dominance into an excess: −Δ − c becomes −Δ + c. */
function makeDominant({ offsets, values, leak }: Network): void {
  for (let row = 0; row < leak.length; row++) {
    let least = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) least += Math.abs(values[at]) - values[at];
    leak[row] = least + Math.abs(leak[row] - least);
  }
}
