// Turns a plan into kernels on one backend.
import type { Scope } from '../backend/backend.js';
import { createBicg, type Side } from '../methods/bicg/bicg.js';
import { createBicgstab } from '../methods/bicg/bicgstab.js';
import { createCg } from '../methods/cg/cg.js';
import { createGmres } from '../methods/gmres/gmres.js';
import type { Method } from '../methods/method.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import { createChebyshevPreconditioner, createJacobiPreconditioner } from '../methods/preconditioners.js';
import { createRelaxation, isRelaxation } from '../methods/relaxation.js';
import { withBalancedRows, withSteadyInput } from './balance.js';
import { factorIncompletely } from './incomplete-factors.js';
import { createSparseOperator, relaxationFactors } from './operator.js';
import type { PreconditionerName, SparseSettings } from './options.js';
import type { Plan } from './plan.js';
import { transpose, type SquareMatrix } from '../matrix/square-matrix.js';
import { prepareFactoredInverse } from './substitution.js';

const DEFAULT_RESTART = 30;
/** Short cycles can stagnate, so `'auto'` lengthens them until the basis has about this many values. */
const AUTO_BASIS = 1e6;

export function buildMethod(scope: Scope, matrix: SquareMatrix, plan: Plan, settings: SparseSettings): Method {
  const { method, preconditioner: name, balance } = plan;
  const { precision, omega } = settings;
  const operator = createSparseOperator(scope, precision, matrix);
  if (isRelaxation(method)) return createRelaxation(operator, method, omega);

  const seen = balance?.matrix ?? matrix;
  const factors = factorsOf(seen, name, omega);
  const side = (operator: Operator, factors?: SquareMatrix): Side => ({
    operator,
    preconditioner: createPreconditioner(operator, plan, omega, factors),
  });
  const direct = side(balance ? createSparseOperator(scope, precision, seen) : operator, factors);
  const { preconditioner } = direct;
  if (method === 'cg') {
    const steady = preconditioner && plan.uneven ? withSteadyInput(operator, preconditioner) : preconditioner;
    return createCg(operator, steady, { indefinite: settings.method === 'auto' });
  }

  let krylov: Method;
  if (method === 'bicgstab') krylov = createBicgstab(direct.operator, preconditioner);
  else if (method === 'gmres') {
    const longer = settings.method === 'auto' ? Math.floor(AUTO_BASIS / operator.unknowns) : 0;
    krylov = createGmres(direct.operator, settings.restart ?? Math.max(DEFAULT_RESTART, longer), preconditioner);
  } else {
    // With the same bound, Chebyshev's polynomial is the same one, and so its transpose.
    const { jacobiRadius } = direct.operator;
    const transposed = { ...createSparseOperator(scope, precision, transpose(seen)), jacobiRadius };
    krylov = createBicg(direct, side(transposed, factors && transpose(factors)));
  }
  return balance ? withBalancedRows(operator, balance.weights, krylov) : krylov;
}

function factorsOf(matrix: SquareMatrix, name: PreconditionerName, omega: number): SquareMatrix | undefined {
  if (name === 'ssor') return relaxationFactors(matrix, omega);
  return name === 'ic' || name === 'mic' || name === 'ilu' ? factorIncompletely(matrix, name) : undefined;
}

function createPreconditioner(
  operator: Operator,
  { preconditioner: name, height }: Plan,
  omega: number,
  factors?: SquareMatrix,
): Preconditioner | undefined {
  if (name === 'jacobi') return createJacobiPreconditioner(operator);
  if (name === 'chebyshev') return createChebyshevPreconditioner(operator, height);
  if (!factors) return undefined;
  const { scope, precision } = operator;
  const inverse = prepareFactoredInverse(scope, precision, factors, { gain: name === 'ssor' ? 2 - omega : 1 });
  return { name, precision, strong: false, symmetric: true, ...inverse };
}
