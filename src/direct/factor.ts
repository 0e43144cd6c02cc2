// A sparse matrix factored on the host in f64. It belongs to no backend, and any number of them may use it.
import { GridsolveError } from '../base/errors.js';
import { analyseForLu, type Analysis } from './analyse.js';
import { checkConditioning } from './conditioning.js';
import { factorTooLarge } from './errors.js';
import { factorFronts } from './multifrontal.js';
import { solveScaled, type Panels, type Side } from './panels.js';
import type { Work } from './progress.js';

export interface Factor {
  kind: 'cholesky' | 'lu';
  /** In L + U, with the diagonal once and the zeros inside fronts. For Cholesky the host keeps only L. */
  entries: number;
  /** Of the matrix after scaling, to an order of magnitude. */
  condition: number;
  panels: Panels;
  /** A⁻¹·b and A⁻ᵀ·b, on the host and without refinement. */
  solve(b: ArrayLike<number>): Float64Array;
  solveTransposed(b: ArrayLike<number>): Float64Array;
}

/** Throws if the factors are not affordable, or the matrix is singular. */
export function* factorise(analysis: Analysis): Work<Factor> {
  const { scaled, symmetric, tree, entries, mostEntries, ordering } = analysis;
  if (!tree) throw factorTooLarge(entries, mostEntries, symmetric, ordering);
  yield { phase: 'factoring', fraction: 0 };
  let panels;
  try {
    panels = yield* factorFronts(analysis, tree);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    const message = `Could not allocate factors of ${entries} entries. Destroy other solvers, or use an iterative method.`;
    throw new GridsolveError('out-of-memory', message, { cause });
  }
  if (!panels) return yield* factorise(yield* analyseForLu(analysis));
  const condition = yield* checkConditioning(scaled, panels);
  yield { phase: 'factoring', fraction: 1 };
  return { kind: symmetric ? 'cholesky' : 'lu', entries: panels.entries, condition, panels, ...hostSolves(panels) };
}

function hostSolves(panels: Panels): Pick<Factor, 'solve' | 'solveTransposed'> {
  const scale = ({ scales }: Side, values: ArrayLike<number>) => scales.map((factor, i) => factor * values[i]);
  const { lower, upper } = panels;
  return {
    solve: (b) => scale(upper, solveScaled(panels, scale(lower, b), false)),
    solveTransposed: (b) => scale(lower, solveScaled(panels, scale(upper, b), true)),
  };
}
