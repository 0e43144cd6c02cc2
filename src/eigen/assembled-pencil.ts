// The pencil of any problem that can be written as two sparse matrices.
import { exponentOf, largestMagnitude } from '../base/precision.js';
import { rowSizes, type SquareMatrix } from '../matrix/square-matrix.js';
import { createSparseOperator } from '../sparse/operator.js';
import { multiple } from './matrices.js';
import type { Pencil, Posed } from './pencil.js';

export interface Assembled {
  /** A may be singular, or indefinite. */
  stiffness: SquareMatrix;
  /** Symmetric and positive definite, and such that xᵀ·M·x is the integral of density·u². */
  mass: SquareMatrix;
  /** The caller's array for a vector of the unknowns. */
  expand(x: Float64Array): Float64Array;
}

export const unitOf = (values: Float64Array) => 2 ** exponentOf(largestMagnitude(values) || 1);

/** With a `sign` of −1 the pencil is that of −A, whose least eigenvalues are the largest of A. */
export function assembledPencil({ stiffness, mass, expand }: Assembled, sign = 1): Posed {
  const [stiffnessUnit, massUnit] = [sign * unitOf(rowSizes(stiffness)), unitOf(mass.diagonal)];
  const [a, m] = [multiple(1 / stiffnessUnit, stiffness), multiple(1 / massUnit, mass)];
  const pencil: Pencil = {
    unknowns: a.diagonal.length,
    masses: m.diagonal,
    mass: m.values.length > 0 ? m : undefined,
    stiffness: () => a,
    rowSizes: rowSizes(a),
    build: async (scope, precision) => ({ operator: createSparseOperator(scope, precision, a) }),
  };
  return { pencil, unit: stiffnessUnit / massUnit, massUnit, expand: (x) => expand(x.subarray(0, pencil.unknowns)) };
}
