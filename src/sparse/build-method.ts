// Turns a plan into kernels on one backend.
import { UNIT_ROUNDOFF } from '../base/precision.js';
import { createBicg, type Side } from '../methods/bicg/bicg.js';
import { createBicgstab } from '../methods/bicg/bicgstab.js';
import { createCg } from '../methods/cg/cg.js';
import { createGmres } from '../methods/gmres/gmres.js';
import { NOISE } from '../methods/lsqr/kernels.js';
import { createLsqr } from '../methods/lsqr/lsqr.js';
import { createMinres } from '../methods/minres/minres.js';
import type { Method } from '../methods/method.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import { createChebyshevPreconditioner, createJacobiPreconditioner } from '../methods/preconditioners.js';
import { createRelaxation, isRelaxation } from '../methods/relaxation.js';
import type { Floating } from './accuracy/floating.js';
import {
  coarsenMatrix,
  createMatrixAmg,
  transposeMatrixHierarchy,
  type MatrixHierarchy,
} from './amg-preconditioner.js';
import { inverseFactor } from './approximate-inverse/factorised.js';
import { frobeniusInverse } from './approximate-inverse/frobenius.js';
import { createApproximateInverse } from './approximate-inverse/preconditioner.js';
import { withBalancedRows, withSteadyInput } from './balance.js';
import { factorIncompletely } from './incomplete-factors.js';
import { createSparseOperator, relaxationFactors } from './operator.js';
import type { SparseSettings } from './options.js';
import type { Plan } from './plan.js';
import { withPositiveDiagonal } from './positive-diagonal.js';
import { withCentredOutput, withProjection } from './projection.js';
import { singularBounds } from '../matrix/singular-bounds.js';
import { transpose, type SquareMatrix } from '../matrix/square-matrix.js';
import { prepareFactoredInverse } from './substitution.js';

const DEFAULT_RESTART = 30;
/** Short cycles can stagnate, so `'auto'` lengthens them until the basis has about this many values. */
const AUTO_BASIS = 1e6;

/** Does the host's share of the set-up at once. The result builds the method on the matrix's operator. */
export function methodBuilder(
  matrix: SquareMatrix,
  plan: Plan,
  settings: SparseSettings,
  floating?: Floating,
): (operator: Operator) => Method {
  const { method, preconditioner: name, balance } = plan;
  const { omega } = settings;
  if (isRelaxation(method)) return (operator) => createRelaxation(operator, method, omega);
  if (method === 'lsqr') return (operator) => buildLsqr(operator, matrix);

  const needsPositive = method === 'minres' && name !== 'none' && name !== 'spai';
  const hasEmptyRows = floating && method === 'cg' && matrix.diagonal.includes(0);
  const seen =
    balance?.matrix ?? (needsPositive ? withPositiveDiagonal(matrix) : hasEmptyRows ? floating.grounded : matrix);
  const factors = factorsOf(seen, plan, omega);
  const amg = name === 'amg' ? coarsenMatrix(seen, method === 'minres') : undefined;
  const side = (operator: Operator, factors?: SquareMatrix, amg?: MatrixHierarchy): Side => ({
    operator,
    preconditioner: amg ? createMatrixAmg(operator, amg) : createPreconditioner(operator, plan, omega, factors),
  });
  return (operator) => {
    const { scope, precision, delivered } = operator;
    const operatorOf = (matrix: SquareMatrix) => ({ ...createSparseOperator(scope, precision, matrix), delivered });
    const direct = side(seen !== matrix ? operatorOf(seen) : operator, factors, amg);
    const { preconditioner } = direct;
    if (method === 'minres') return createMinres(operator, preconditioner);
    if (method === 'cg') {
      const automatic = settings.method === 'auto';
      const parts = automatic ? floating : undefined;
      const centred = parts && amg ? withCentredOutput(operator, matrix, parts, preconditioner!) : preconditioner;
      const steady = centred && plan.uneven ? withSteadyInput(operator, centred) : centred;
      return createCg(parts ? withProjection(operator, parts) : operator, steady, { indefinite: automatic });
    }

    let krylov: Method;
    if (method === 'bicgstab') krylov = createBicgstab(direct.operator, preconditioner);
    else if (method === 'gmres') {
      const longer = settings.method === 'auto' ? Math.floor(AUTO_BASIS / operator.unknowns) : 0;
      krylov = createGmres(direct.operator, settings.restart ?? Math.max(DEFAULT_RESTART, longer), preconditioner);
    } else {
      // With the same bound, Chebyshev's polynomial is the same one, and so its transpose.
      const { jacobiRadius } = direct.operator;
      const transposed = { ...operatorOf(transpose(seen)), jacobiRadius };
      krylov = createBicg(
        direct,
        side(transposed, factors && transpose(factors), amg && transposeMatrixHierarchy(amg)),
      );
    }
    return balance ? withBalancedRows(operator, balance.weights, krylov) : krylov;
  };
}

function buildLsqr(operator: Operator, matrix: SquareMatrix): Method {
  const { scope, precision } = operator;
  const transposed = transpose(matrix);
  const bounds = singularBounds(matrix, transposed, NOISE * UNIT_ROUNDOFF[precision]);
  return createLsqr(operator, createSparseOperator(scope, precision, transposed), bounds);
}

const needsDefinite = ({ method }: Plan) => method === 'cg' || method === 'minres';

function factorsOf(matrix: SquareMatrix, plan: Plan, omega: number): SquareMatrix | undefined {
  // Of a symmetric matrix, these two differ only in that 'ic' keeps its pivots positive.
  const name = plan.method === 'minres' && plan.preconditioner === 'ilu' ? 'ic' : plan.preconditioner;
  if (name === 'spai') return needsDefinite(plan) ? inverseFactor(matrix) : frobeniusInverse(matrix);
  if (name === 'ssor') return relaxationFactors(matrix, omega);
  return name === 'ic' || name === 'mic' || name === 'ilu' ? factorIncompletely(matrix, name) : undefined;
}

function createPreconditioner(
  operator: Operator,
  plan: Plan,
  omega: number,
  factors?: SquareMatrix,
): Preconditioner | undefined {
  const { preconditioner: name, height } = plan;
  if (name === 'jacobi') return createJacobiPreconditioner(operator);
  if (name === 'chebyshev') return createChebyshevPreconditioner(operator, height);
  if (!factors) return undefined;
  if (name === 'spai') return createApproximateInverse(operator, factors, needsDefinite(plan));
  const { scope, precision } = operator;
  const inverse = prepareFactoredInverse(scope, precision, factors, { gain: name === 'ssor' ? 2 - omega : 1 });
  return { name, precision, strong: false, symmetric: true, ...inverse };
}
