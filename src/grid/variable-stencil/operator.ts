// The operator of any grid problem, from its stencil point by point.
import type { Scope } from '../../backend/backend.js';
import type { Operator } from '../../methods/operator.js';
import { largestMagnitude, type Precision } from '../../base/precision.js';
import type { Discretisation, Grid } from '../../discretisation/discretisation.js';
import type { NullSpace } from '../../solver/system.js';
import { stencilPass } from './march.js';
import { createNullSpace } from './null-space.js';
import { prepareProduct } from './product-kernels.js';
import { prepareJacobi, prepareSor } from './relaxation-kernels.js';
import { prepareResidual } from './residual-kernels.js';
import { uploadStencil, type StencilVectors } from './stencil-vectors.js';

export interface VariableOperator extends Operator {
  vectors: StencilVectors;
  nullSpace: NullSpace;
}

export function createVariableOperator(scope: Scope, problem: Discretisation, precision: Precision): VariableOperator {
  const stencil = problem.stencil();
  const norm = stencil.conductance.reduce(
    (sum, links) => sum + 4 * largestMagnitude(links),
    largestMagnitude(stencil.leak),
  );
  const vectors = uploadStencil(scope, stencil, precision);
  const bounds = { unknowns: problem.unknowns, norm: stencil.norm ?? norm };
  return operatorOver(scope, problem.grid, precision, vectors, bounds, (format) =>
    createNullSpace(scope, problem, format),
  );
}

/** The same for a stencil that is on the backend already. */
export function operatorOver(
  scope: Scope,
  grid: Grid,
  precision: Precision,
  vectors: StencilVectors,
  bounds: Pick<Operator, 'unknowns' | 'norm'>,
  nullSpaceIn: (format: Precision) => NullSpace,
): VariableOperator {
  const pass = stencilPass(scope, precision, grid, vectors);
  const nullSpace = nullSpaceIn(precision);
  let narrow: NullSpace | undefined;
  return {
    scope,
    precision,
    length: grid.length,
    ...bounds,
    // The matrix is diagonally dominant.
    jacobiRadius: 2,
    rowScale: vectors.rowScale,
    vectors,
    nullSpace,
    removeMean: nullSpace.removeMean,
    projection: (format) => (format === precision ? nullSpace : (narrow ??= nullSpaceIn(format))).project,
    residual: (output) => prepareResidual(pass, output),
    product: () => prepareProduct(pass),
    jacobi: (omega, fromZero) => prepareJacobi(pass, omega, fromZero),
    sor: (omega, symmetric) => prepareSor(pass, omega, symmetric),
  };
}
