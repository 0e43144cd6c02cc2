// The operator of any grid problem, from its stencil point by point.
import type { Scope } from '../../backend/backend.js';
import type { Operator } from '../../methods/operator.js';
import { largestMagnitude, type Precision } from '../../precision.js';
import type { Discretisation } from '../../problem/discretisation.js';
import type { NullSpace } from '../../solver/system.js';
import { stencilPass } from './march.js';
import { createNullSpace } from './null-space.js';
import { prepareProduct } from './product.js';
import { prepareJacobi, prepareSor } from './relaxation.js';
import { prepareResidual } from './residual.js';
import { uploadStencil, type StencilVectors } from './stencil-vectors.js';

export interface GeneralOperator extends Operator {
  vectors: StencilVectors;
  nullSpace: NullSpace;
}

export function createGeneralOperator(scope: Scope, problem: Discretisation, precision: Precision): GeneralOperator {
  const { grid, unknowns } = problem;
  const stencil = problem.stencil();
  const vectors = uploadStencil(scope, stencil, precision);
  const pass = stencilPass(scope, precision, grid, vectors);
  const nullSpace = createNullSpace(scope, problem, precision);
  return {
    scope,
    precision,
    length: grid.length,
    unknowns,
    norm: stencil.conductance.reduce((sum, links) => sum + 4 * largestMagnitude(links), largestMagnitude(stencil.leak)),
    // The matrix is diagonally dominant.
    jacobiRadius: 2,
    rowScale: vectors.rowScale,
    vectors,
    nullSpace,
    project: nullSpace.project,
    residual: (output) => prepareResidual(pass, output),
    product: () => prepareProduct(pass),
    jacobi: (omega, fromZero) => prepareJacobi(pass, omega, fromZero),
    sor: (omega, symmetric) => prepareSor(pass, omega, symmetric),
  };
}
