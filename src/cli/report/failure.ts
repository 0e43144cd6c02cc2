import type { Verification } from '../../index.js';
import type { Outcome } from '../engine.js';

/** Whether a verification failed by the measured error alone. */
export const isBelied = ({ ok, difference, bound }: Verification) =>
  !ok && Number.isFinite(difference) && difference <= bound;

/** Why the solution is not to be trusted, with the remedy; undefined if it is. */
export function failureOf({ status, verification, precision, backend }: Outcome): string | undefined {
  if (verification?.ok === false) {
    const cause = isBelied(verification)
      ? 'the error is too large for a converged solve'
      : `${backend === 'petsc' ? 'PETSc' : 'WebGPU'} and the CPU disagree`;
    return `The verification failed: ${cause}.`;
  }
  const wider = precision === 'f32' ? 'Use --precision df64 or f64, or' : 'Set';
  const other = backend === 'petsc' ? 'without --engine petsc' : 'another --method';
  return {
    converged: undefined,
    diverged: `The solve diverged. Try ${other}.`,
    breakdown: `The solve broke down. Try ${other}.`,
    'max-iterations': `The solve did not converge. Raise --max-iterations, or try ${other}.`,
    'precision-limit': `The solve did not converge: ${precision} can go no further. ${wider} a looser --rtol.`,
  }[status];
}
