// Method 'direct': iterative refinement over a factor from the host.
import type { Scope } from '../backend/backend.js';
import { superviseSteps } from '../base/steps.js';
import { analyse } from '../direct/analyse.js';
import { factorise, type Factor } from '../direct/factor.js';
import { prepareInverse } from '../direct/inverse.js';
import type { Work } from '../direct/progress.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Method } from '../methods/method.js';
import { createRefinement } from '../methods/refinement.js';
import { createSparseOperator } from './operator.js';
import type { SparseSettings } from './options.js';

/** Builds the method on any backend. Only the first call factors the matrix, and heeds `signal` and `onProgress`. */
export function directBuilder(matrix: SquareMatrix, settings: SparseSettings): (scope: Scope) => Promise<Method> {
  const { precision, ordering, signal, onProgress } = settings;
  let factor: Factor | undefined;
  function* build(scope: Scope): Work<Method> {
    factor ??= yield* factorise(yield* analyse(matrix, { ordering }));
    const inverse = yield* prepareInverse(scope, precision, factor);
    yield;
    return createRefinement(createSparseOperator(scope, precision, matrix), inverse);
  }
  return (scope) =>
    superviseSteps(build(scope), { pause: () => scope.backend.pause(), ...(!factor && { signal, onProgress }) });
}
