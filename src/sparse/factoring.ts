// A matrix's factor, with what it tells of the matrix's condition.
import { GridsolveError } from '../base/errors.js';
import { analyse, type Analysis } from '../direct/analyse.js';
import { factorise, type Factor } from '../direct/factor.js';
import type { Work } from '../direct/progress.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Amplification } from './accuracy/amplification.js';
import { estimateAmplification } from './accuracy/inverse-norm.js';

export interface Factored {
  matrix: SquareMatrix;
  factor: Factor;
  amplification: Amplification;
}

/** The most that a factor may take. */
export type Budget = Pick<Analysis, 'entries' | 'flops' | 'depth'>;

export function* factorAnalysed(analysis: Analysis): Work<Factored> {
  const { matrix } = analysis;
  const factor = yield* factorise(analysis);
  return { matrix, factor, amplification: yield* estimateAmplification(matrix, factor) };
}

/** The factor, or the reason why there is none. */
export function* factorWithin(matrix: SquareMatrix, budget: Budget): Work<Factored | 'singular' | 'costly'> {
  try {
    const analysis = yield* analyse(matrix, { mostEntries: budget.entries });
    const affordable = analysis.tree && analysis.flops <= budget.flops && analysis.depth <= budget.depth;
    return affordable ? yield* factorAnalysed(analysis) : 'costly';
  } catch (error) {
    if (!(error instanceof GridsolveError)) throw error;
    return error.code === 'out-of-memory' ? 'costly' : 'singular';
  }
}
