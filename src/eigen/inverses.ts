// (A − σ·M)⁻¹ by a sparse factor, and the search for a σ at which there is one.
import type { Scope } from '../backend/backend.js';
import { GridsolveError } from '../base/errors.js';
import { innerPrecision, largestMagnitude } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { analyse, MOST_ENTRIES } from '../direct/analyse.js';
import { factorise, type Factor } from '../direct/factor.js';
import { prepareInverse, type Factors } from '../direct/inverse.js';
import { factorFronts } from '../direct/multifrontal.js';
import { rowSizes, type SquareMatrix } from '../matrix/square-matrix.js';
import type { Preconditioner } from '../methods/operator.js';
import { createSparseOperator } from '../sparse/operator.js';
import { prepareAccumulate } from '../vectors/kernels.js';
import { addMultiple } from './columns.js';
import { product, reachNear, shifted, spectrumBounds } from './matrices.js';
import type { Pencil } from './pencil.js';
import type { BlockMap } from './space.js';
import type { Workshop } from './workshop.js';

export interface Shifted {
  shift: number;
  factors: Factors;
  /** The matrix that was factored, and the steps of iterative refinement that a solve needs. */
  refinement?: { matrix: SquareMatrix; steps: number };
}

type Installable = Omit<Shifted, 'shift'>;

const STABLE = 2 ** -44;
const MOST_STEPS = 4;
/** The most that a factor may take where an iteration could do without it: some seconds of the host. */
export const OPTIONAL = { entries: MOST_ENTRIES / 2, flops: 2e10 };
export const ESSENTIAL = { entries: MOST_ENTRIES, flops: Infinity };
/** This share of the spectrum's width is well above the rounding of df64, and below all but the least of gaps. */
export const HAIR = 2 ** -40;

/** Cholesky's factor of a symmetric matrix, which proves it definite; or the reason why there is none. */
export function* factorDefinite(
  matrix: SquareMatrix,
  budget: typeof OPTIONAL,
): Steps<Factors | 'indefinite' | 'costly', unknown> {
  if (!matrix.diagonal.every((entry) => entry > 0)) return 'indefinite';
  const analysis = yield* analyse(matrix, { mostEntries: budget.entries });
  if (!analysis.tree || analysis.flops > budget.flops) return 'costly';
  const panels = analysis.symmetric ? yield* factorFronts(analysis, analysis.tree) : undefined;
  return panels ? { kind: 'cholesky', panels, entries: panels.entries } : 'indefinite';
}

/** The first of `shifts` that lies below all eigenvalues. */
export function* factorBelow(
  pencil: Pencil,
  shifts: Iterable<number>,
  budget = OPTIONAL,
): Steps<Shifted | 'indefinite' | 'costly', unknown> {
  for (const shift of shifts) {
    const factors = yield* factorDefinite(shifted(pencil, shift), budget);
    if (factors !== 'indefinite') return factors === 'costly' ? factors : { shift, factors };
  }
  return 'indefinite';
}

/** Shifts to try when nothing is known: just below 0, since most matrices are semidefinite, and then Gershgorin's bound. */
export function* firstShifts(pencil: Pencil): Generator<number> {
  const { lower, reach } = spectrumBounds(pencil);
  if (lower > 2 * HAIR * reach) yield lower - HAIR * reach;
  yield -HAIR * reach;
  for (let shift = Math.min(lower, -reach / 256) - HAIR * reach; shift > -reach / HAIR; shift *= 4) yield shift;
}

/** A factor at `wanted` or, if that is an eigenvalue, as little beside it as will do. */
export function* factorNear(pencil: Pencil, wanted: number): Steps<Shifted, unknown> {
  const reach = reachNear(pencil, wanted);
  for (let nudge = 0; ; nudge = 64 * nudge || (HAIR * reach) / 16) {
    try {
      const matrix = shifted(pencil, wanted + nudge);
      const factors = yield* factorise(yield* analyse(matrix));
      const steps = refinementSteps(matrix, factors);
      if (steps < MOST_STEPS || nudge > reach) return { shift: wanted + nudge, factors, refinement: { matrix, steps } };
    } catch (error) {
      if (error instanceof GridsolveError && error.code === 'out-of-memory') throw tooLargeToFactor(error);
      if (!(error instanceof GridsolveError) || nudge > reach) throw error;
    }
  }
}

/** The pivots of an indefinite matrix can grow, so a trial solve counts the steps to a backward error of `STABLE`. */
function refinementSteps(matrix: SquareMatrix, { solve }: Factor): number {
  const b = matrix.diagonal.map((_, i) => Math.sin(1 + i * i));
  const norm = largestMagnitude(rowSizes(matrix));
  const x = solve(b);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const residual = product(matrix, x).map((value, i) => b[i] - value);
    if (largestMagnitude(residual) <= STABLE * norm * largestMagnitude(x)) return steps;
    addMultiple(x, 1, solve(residual));
  }
  return MOST_STEPS;
}

/** z = A⁻¹·b, and then z += A⁻¹·(b − A·z) for each step. */
function refined(
  scope: Scope,
  { precision, apply }: Preconditioner,
  { refinement }: Installable,
): Preconditioner['apply'] {
  if (!refinement?.steps) return apply;
  const operator = createSparseOperator(scope, precision, refinement.matrix);
  const residual = operator.residual(precision);
  const add = prepareAccumulate(scope, precision, operator.length, precision);
  const [r, peaks] = [scope.vector(precision, operator.length), scope.vector(innerPrecision(precision), 4)];
  return (b, x) => {
    apply(b, x);
    for (let step = 0; step < refinement.steps; step++) {
      residual.run({ x, b, r, peaks });
      apply(r, r);
      add(r, { x, peaks });
    }
  };
}

export const tooLargeToFactor = (cause?: unknown) =>
  new GridsolveError(
    'out-of-memory',
    'These eigenvalues need a sparse factor, and this problem is too large for one. Make it smaller, or ask for those at an end of the spectrum.',
    { cause },
  );

/** Gives `work` a function that puts factors on the backend, in place of the ones before. */
export async function withInverses<Result>(
  { space, supervise }: Workshop,
  work: (install: (factored: Installable) => Promise<BlockMap>) => Promise<Result>,
): Promise<Result> {
  let scope = space.backend.openScope();
  try {
    return await work(async (factored) => {
      scope.release();
      scope = space.backend.openScope();
      const inverse = await supervise(prepareInverse(scope, space.precision, factored.factors));
      const apply = refined(scope, inverse, factored);
      await scope.ready();
      return space.columnwise(apply);
    });
  } finally {
    scope.release();
  }
}
