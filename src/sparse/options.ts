import { checkChoice, checkOptions, checkWholeNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { checkOmega, isRelaxation } from '../methods/relaxation.js';
import { checkPrecision, type Precision } from '../base/precision.js';

export interface SparseOptions {
  /**
   * `'auto'` (the default) looks at symmetry and the diagonal. Gauss-Seidel, SOR and SSOR keep the matrix's own row
   * order. `'cg'` needs a symmetric positive definite matrix.
   */
  method?: 'auto' | 'jacobi' | 'gauss-seidel' | 'sor' | 'ssor' | 'cg' | 'bicg' | 'bicgstab' | 'gmres';
  /** For the Krylov methods: `'none'` by default, except that `'auto'` chooses one. `'ic'` and `'mic'` need symmetry. */
  preconditioner?: 'none' | 'jacobi' | 'ssor' | 'chebyshev' | 'ic' | 'mic' | 'ilu';
  /** The weight of Jacobi, SOR, SSOR or the `'ssor'` preconditioner; 1 by default. */
  omega?: number;
  /** The iterations in a cycle of `'gmres'`, at most 1000; 30 by default. With `'auto'`, it selects GMRES. */
  restart?: number;
  /** `'f32'` by default. */
  precision?: Precision;
}

export type MethodName = Exclude<Required<SparseOptions>['method'], 'auto'>;
export type PreconditionerName = Required<SparseOptions>['preconditioner'];

export interface SparseSettings extends SparseOptions {
  method: MethodName | 'auto';
  omega: number;
  precision: Precision;
}

const METHODS = ['auto', 'jacobi', 'gauss-seidel', 'sor', 'ssor', 'cg', 'bicg', 'bicgstab', 'gmres'] as const;
const PRECONDITIONERS = ['none', 'jacobi', 'ssor', 'chebyshev', 'ic', 'mic', 'ilu'] as const;

export function checkSparseOptions(options: SparseOptions = {}): SparseSettings {
  checkOptions('options', options, ['method', 'preconditioner', 'omega', 'restart', 'precision']);
  const { method = 'auto', preconditioner, restart } = options;
  checkChoice('method', method, METHODS);
  if (preconditioner !== undefined) checkChoice('preconditioner', preconditioner, PRECONDITIONERS);
  if (isRelaxation(method) && (preconditioner ?? 'none') !== 'none') {
    throw invalidInput(
      `Method '${method}' takes no preconditioner. Leave it out, or use 'cg', 'bicg', 'bicgstab' or 'gmres'.`,
    );
  }
  if (restart !== undefined) {
    if (method !== 'gmres' && method !== 'auto')
      throw invalidInput(`Method '${method}' takes no restart. It is for 'gmres'.`);
    checkWholeNumber('restart', restart, 1);
  }
  const omega = checkOmega(options.omega, method, preconditioner ?? 'none') ?? 1;
  return { method, preconditioner, omega, restart, precision: checkPrecision(options.precision) };
}
