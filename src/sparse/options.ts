import { checkChoice, checkOptions, checkSupervision, checkWholeNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { ORDERINGS } from '../direct/ordering/order.js';
import type { FactorProgress } from '../direct/progress.js';
import { checkOmega, isRelaxation } from '../methods/relaxation.js';
import { checkPrecision, type Precision } from '../base/precision.js';

export interface SparseOptions {
  /**
   * `'auto'` (the default) factors the matrix where that is affordable, takes multigrid for a large diffusive one, and
   * else a preconditioned Krylov method. Gauss-Seidel, SOR and SSOR keep the matrix's own row order.
   * `'cg'` needs a symmetric positive definite matrix, and `'minres'` a symmetric one. `'lsqr'` finds the
   * least-squares solution of least norm, and is what `'auto'` takes for a matrix that is not square.
   */
  method?:
    | 'auto'
    | 'jacobi'
    | 'gauss-seidel'
    | 'sor'
    | 'ssor'
    | 'cg'
    | 'bicg'
    | 'bicgstab'
    | 'gmres'
    | 'minres'
    | 'lsqr'
    | 'direct';
  /** For the Krylov methods: `'none'` by default, except that `'auto'` chooses one. `'ic'` and `'mic'` need symmetry. */
  preconditioner?: 'none' | 'jacobi' | 'ssor' | 'chebyshev' | 'ic' | 'mic' | 'ilu' | 'amg' | 'spai';
  /** The weight of Jacobi, SOR, SSOR or the `'ssor'` preconditioner; 1 by default. */
  omega?: number;
  /** The iterations in a cycle of `'gmres'`, at most 1000; 30 by default. With `'auto'`, it selects GMRES. */
  restart?: number;
  /** The order in which `'direct'` eliminates; `'auto'` by default. With method `'auto'`, it selects `'direct'`. */
  ordering?: 'auto' | 'natural' | 'rcm' | 'minimum-degree' | 'nested-dissection';
  /** `'f32'` by default, in which `'auto'` and `'direct'` work wider inside if the matrix needs it. */
  precision?: Precision;
  /** Aborts the creation, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called now and then while `'direct'` or `'auto'` orders and factors the matrix. */
  onProgress?: (progress: FactorProgress) => void;
}

export type MethodName = Exclude<Required<SparseOptions>['method'], 'auto'>;
export type PreconditionerName = Required<SparseOptions>['preconditioner'];

export interface SparseSettings extends SparseOptions {
  method: MethodName | 'auto';
  omega: number;
  precision: Precision;
}

export const METHODS = [
  'auto',
  'jacobi',
  'gauss-seidel',
  'sor',
  'ssor',
  'cg',
  'bicg',
  'bicgstab',
  'gmres',
  'minres',
  'lsqr',
  'direct',
] as const;
export const PRECONDITIONERS = ['none', 'jacobi', 'ssor', 'chebyshev', 'ic', 'mic', 'ilu', 'amg', 'spai'] as const;

/** Only LSQR takes a matrix that is not square. */
export function checkShape({ rows, columns }: { rows: number; columns: number }, settings: SparseSettings): void {
  if (rows === columns) return;
  const { method, preconditioner = 'none', restart } = settings;
  const shape = `matrix has ${rows} rows and ${columns} columns. It must be square`;
  const remedy = "Use method 'lsqr' alone for its least-squares solution.";
  if (method !== 'auto' && method !== 'lsqr') throw invalidInput(`${shape} for method '${method}'. ${remedy}`);
  if (preconditioner !== 'none') throw invalidInput(`${shape} for preconditioner '${preconditioner}'. ${remedy}`);
  if (restart !== undefined) throw invalidInput(`${shape} for a restart. ${remedy}`);
}

export function checkSparseOptions(options: SparseOptions = {}): SparseSettings {
  checkOptions('options', options, [
    'method',
    'preconditioner',
    'omega',
    'restart',
    'ordering',
    'precision',
    'signal',
    'onProgress',
  ]);
  const { preconditioner, restart, ordering, signal, onProgress } = options;
  const method = checkMethod(options);
  if (preconditioner !== undefined) checkChoice('preconditioner', preconditioner, PRECONDITIONERS);
  if ((isRelaxation(method) || method === 'direct' || method === 'lsqr') && (preconditioner ?? 'none') !== 'none') {
    throw invalidInput(
      `Method '${method}' takes no preconditioner. Leave it out, or use 'cg', 'minres', 'bicg', 'bicgstab' or 'gmres'.`,
    );
  }
  if (restart !== undefined) {
    if (method !== 'gmres' && method !== 'auto')
      throw invalidInput(`Method '${method}' takes no restart. It is for 'gmres'.`);
    checkWholeNumber('restart', restart, 1);
  }
  const omega = checkOmega(options.omega, method, preconditioner ?? 'none') ?? 1;
  checkSupervision(options);
  return {
    method,
    preconditioner,
    omega,
    restart,
    ordering,
    signal,
    onProgress,
    precision: checkPrecision(options.precision),
  };
}

function checkMethod({ method = 'auto', ordering }: SparseOptions): SparseSettings['method'] {
  checkChoice('method', method, METHODS);
  if (ordering === undefined) return method;
  checkChoice('ordering', ordering, ORDERINGS);
  if (method === 'auto' || method === 'direct') return 'direct';
  throw invalidInput(`Method '${method}' takes no ordering. It is for 'direct'.`);
}
