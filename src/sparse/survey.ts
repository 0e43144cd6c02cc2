// What is learnt about a matrix on the host. Every route that is built for it shares this.
import { lazy } from '../base/lazy.js';
import type { Work } from '../direct/progress.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Amplification } from './accuracy/amplification.js';
import { augment } from './accuracy/augmented.js';
import { findFloating, type Floating } from './accuracy/floating.js';
import { factorWithin, type Budget, type Factored } from './factoring.js';
import type { SparseSettings } from './options.js';
import type { Snapshot } from './snapshot.js';

export interface Survey {
  snapshot: Snapshot;
  floating?: Floating;
  /** The square matrix against which errors are measured: the caller's, grounded or augmented if need be. */
  regular(): SquareMatrix;
  /** That matrix's factor, once there is one or it has proved singular. */
  factored?: Factored | 'singular';
  /** Of the caller's matrix, once they were asked for. */
  dominance?: Amplification;
  /** For finite elements of diffusion, whose matrix need not look diffusive. Multigrid is slow on flat ones. */
  elements?: 'shapely' | 'flat';
}

/** LSQR has a meaning for a singular matrix and 'direct' refuses one, so for them no part counts as floating. */
export function surveyOf(snapshot: Snapshot, method: SparseSettings['method']): Survey {
  const { matrix, rows, columns, roundoff } = snapshot;
  const floating =
    method === 'lsqr' || method === 'direct' || rows !== columns ? undefined : findFloating(matrix, roundoff);
  const regular = lazy(() => (rows === columns ? (floating?.grounded ?? matrix) : augment(snapshot)));
  return { snapshot, floating, regular };
}

/** Factors `regular`, unless that is done or beyond the budget. */
export function* seekFactor(survey: Survey, budget: Budget): Work<Factored | undefined> {
  const found = survey.factored ?? (yield* factorWithin(survey.regular(), budget));
  if (found !== 'costly') survey.factored = found;
  return typeof found === 'string' ? undefined : found;
}
