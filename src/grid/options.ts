import { checkChoice, checkNumber, checkOptions, checkWholeNumber } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { MultigridOptions, MultigridSettings } from '../methods/multigrid/hierarchy.js';
import { checkOmega } from '../methods/relaxation.js';
import { checkPrecision, type Precision } from '../base/precision.js';

export interface PoissonOptions {
  /** `'auto'` (the default) takes the fastest that suits the problem. Gauss-Seidel, SOR and SSOR are red-black. */
  method?: 'auto' | 'jacobi' | 'gauss-seidel' | 'sor' | 'ssor' | 'cg' | 'multigrid' | 'fft' | 'buneman';
  /** `'f32'` by default. */
  precision?: Precision;
  /** The weight of Jacobi (1, or 2/3 if a region is singular), SOR (the optimum for the nearest box) or SSOR (1). */
  omega?: number;
  /** For `'cg'`; `'none'` by default. */
  preconditioner?: 'none' | 'jacobi' | 'ssor' | 'chebyshev' | 'multigrid' | 'amg' | 'fft';
  /** For multigrid as the method or as the preconditioner. With `'auto'`, it selects multigrid. */
  multigrid?: MultigridOptions;
}

export interface PoissonSettings extends Required<Pick<PoissonOptions, 'method' | 'precision' | 'preconditioner'>> {
  omega?: number;
  /** Undefined where the caller gave none. */
  multigrid?: MultigridSettings;
}

export const METHODS = ['auto', 'jacobi', 'gauss-seidel', 'sor', 'ssor', 'cg', 'multigrid', 'fft', 'buneman'] as const;
export const PRECONDITIONERS = ['none', 'jacobi', 'ssor', 'chebyshev', 'multigrid', 'amg', 'fft'] as const;

export function checkPoissonOptions(options: PoissonOptions = {}): PoissonSettings {
  checkOptions('options', options, ['method', 'precision', 'omega', 'preconditioner', 'multigrid']);
  const { method = 'auto', preconditioner = 'none', omega, multigrid } = options;
  checkChoice('method', method, METHODS);
  checkChoice('preconditioner', preconditioner, PRECONDITIONERS);
  if (preconditioner !== 'none' && method !== 'cg') {
    throw invalidInput(`Method '${method}' takes no preconditioner. Leave it out, or use method 'cg'.`);
  }
  if (multigrid !== undefined && method !== 'auto' && method !== 'multigrid' && preconditioner !== 'multigrid') {
    throw invalidInput("The multigrid options need 'multigrid' as the method or as the preconditioner.");
  }
  return {
    method,
    preconditioner,
    precision: checkPrecision(options.precision),
    omega: checkOmega(omega, method, preconditioner),
    multigrid: multigrid === undefined ? undefined : checkMultigrid(multigrid),
  };
}

export function checkMultigrid(options: MultigridOptions = {}): MultigridSettings {
  checkOptions('multigrid', options, ['cycle', 'preSmooth', 'postSmooth', 'smoother', 'omega', 'levels']);
  const { cycle = 'V', smoother = 'gauss-seidel', preSmooth, postSmooth, omega, levels } = options;
  checkChoice('multigrid.cycle', cycle, ['V', 'W', 'F', 'full']);
  checkChoice('multigrid.smoother', smoother, ['gauss-seidel', 'jacobi']);
  if (preSmooth !== undefined) checkWholeNumber('multigrid.preSmooth', preSmooth, 0);
  if (postSmooth !== undefined) checkWholeNumber('multigrid.postSmooth', postSmooth, 0);
  if (preSmooth === 0 && postSmooth === 0) {
    throw invalidInput('multigrid.preSmooth and postSmooth are both 0. A cycle needs at least one sweep.');
  }
  if (levels !== undefined) checkWholeNumber('multigrid.levels', levels, 1);
  if (omega !== undefined && smoother === 'jacobi') {
    checkNumber('multigrid.omega', omega, 'above 0 and at most 1 for Jacobi smoothing', (w) => w > 0 && w <= 1);
  } else if (omega !== undefined) checkNumber('multigrid.omega', omega, 'between 0 and 2', (w) => w > 0 && w < 2);
  return { cycle, smoother, preSmooth, postSmooth, omega, levels };
}
