import type { Steps } from '../base/steps.js';

/** How far the set-up of `'direct'` has come. A phase may begin again, as when Cholesky gives way to LU. */
export interface FactorProgress {
  phase: 'ordering' | 'factoring';
  /** Of this phase, from 0 to 1. */
  fraction: number;
}

export type Work<Result> = Steps<Result, FactorProgress>;
