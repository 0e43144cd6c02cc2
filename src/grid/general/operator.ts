import { unsupported } from '../../errors.js';
import type { Scope } from '../../backend/backend.js';
import type { Operator } from '../../methods/operator.js';
import type { Precision } from '../../precision.js';
import type { Discretisation } from '../../problem/discretisation.js';
import type { NullSpace } from '../../solver/system.js';
import type { StencilVectors } from './stencil-vectors.js';

export interface GeneralOperator extends Operator {
  vectors: StencilVectors;
  nullSpace: NullSpace;
}

export const createGeneralOperator: (
  scope: Scope,
  problem: Discretisation,
  precision: Precision,
) => GeneralOperator = () => {
  throw unsupported('Only plain Dirichlet boxes are available yet.');
};
