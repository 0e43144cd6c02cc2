// The dominant eigenpairs of an operator C, by block Arnoldi with thick restarts (Morgan, 1996), which is block Lanczos
// for a symmetric C; or by subspace iteration, which for one vector is the power method.
import type { Status } from '../stopping/verdict.js';
import { wholeDot } from '../dense/lines.js';
import type { Basis } from './basis.js';
import { identity, range, scaled } from './columns.js';
import { HAIR } from './inverses.js';
import { TOLERANCE } from './judge.js';
import { jittered } from './least.js';
import { conditionNumbers, orthonormalised, pairOrder, picked, type Pairs } from './small-eigen.js';
import { panelsFor } from './space.js';
import type { Search, Workshop } from './workshop.js';

export interface Ranking {
  /** Ascends from the eigenvalue of C that is wanted most. */
  rank(real: number, imaginary: number): number;
  /** Is shown the ranked Ritz values of each iteration, and may end the search. */
  abandons?(pairs: Pairs): boolean;
  /** If C is an inverse: the width of the spectrum, which bounds the errors of its solves. They move θ by θ² times as much. */
  reach?: number;
}

export interface Dominant {
  /** Ranked, with coefficients for `basis` as vectors. There is one more than `count` if that splits a complex pair. */
  pairs: Pairs;
  status: Status | 'abandoned';
  iterations: number;
}

/** Up to this many unknowns, the basis is the whole space, and no spectrum is too hard. */
const SMALL = 128;
/** Blocks that are added between two restarts, and the fewest vectors. */
const DEPTH = { blocks: 4, vectors: 48 };
/** A residual of up to this many roundings of the largest Ritz value may be all rounding. */
const ROUNDINGS = 32;

/** The relative error, by its condition number within the basis, beyond which a Ritz value is not converged. */
const DOUBTFUL = 1e-4;

/** An eigenvalue of a matrix that is not symmetric errs by as much as its residual, not by the square. */
export const krylovTolerance = ({ tolerance, precision }: Search) => tolerance ?? TOLERANCE[precision] / 100;

/** With blocks wider than `count`, no copy of a multiple eigenvalue is missed. */
export function planBasis({ pencil }: Workshop, count: number, plain: boolean) {
  const { unknowns } = pencil;
  if (plain) return { width: count, kept: 0, capacity: count };
  const width = 4 * panelsFor(count + 2);
  const capacity = 2 * width + width * Math.max(DEPTH.blocks, Math.ceil(DEPTH.vectors / width));
  return { width, kept: 2 * width, capacity: unknowns <= Math.max(SMALL, capacity) ? unknowns : capacity };
}

export async function findDominant(
  workshop: Workshop,
  search: Search & { maxIterations: number },
  basis: Basis,
  { rank, abandons, reach = 0 }: Ranking,
  plain: boolean,
): Promise<Dominant> {
  const { space, pencil, roundoff, random } = workshop;
  const { count, initial, maxIterations, onProgress } = search;
  const { width, kept, capacity } = planBasis(workshop, count, plain);
  const tolerance = krylovTolerance(search);
  const start = (j: number) => (plain ? (initial?.[j] ?? random()) : jittered(workshop, initial?.[j]));
  basis.size = 0;
  await space.write(basis.candidates, (j) => (j < width ? start(j) : undefined));

  let projected;
  let best = Infinity;
  for (let iterations = 1; ; iterations++) {
    for (; basis.size < capacity; projected = undefined) {
      await basis.extend(Math.min(width, capacity - basis.size), projected);
    }
    const all = await basis.ritzPairs();
    let pairs = picked(all, pairOrder(all, rank));
    const moduli = pairs.values.map((value, j) => Math.hypot(value, pairs.imaginary[j]));
    const wanted = range(count + +(pairs.imaginary[count - 1] > 0));
    const finish = (status: Dominant['status']) => ({ pairs: picked(pairs, wanted), status, iterations });
    if (abandons?.(pairs)) return finish('abandoned');
    // Far from a normal matrix, a small residual can belong to a value that is nowhere near an eigenvalue.
    const largest = Math.max(...moduli);
    const conditions = conditionNumbers(pairs.vectors, wanted.length);
    const telling = wanted.map((j) => (DOUBTFUL * Math.max(moduli[j], DOUBTFUL * largest)) / conditions[j]);
    const verdict = (residuals: number[]) =>
      wanted.every((j) => Math.max(residuals[j] ?? 0, roundoff * largest) <= telling[j])
        ? 'converged'
        : 'precision-limit';
    if (capacity === pencil.unknowns) return finish(verdict([]));

    if (!plain) {
      const q = orthonormalised(pairs.vectors.slice(0, kept));
      await basis.restart(q);
      pairs = {
        ...pairs,
        vectors: pairs.vectors.slice(0, width).map((y) => Float64Array.from(q, (column) => wholeDot(column, y))),
      };
    }
    // The part of C·x outside the basis is the residual of a Ritz vector x, and where the Krylov space goes on.
    const floor = ROUNDINGS * roundoff * largest || 1;
    const scales = moduli.map((modulus) => Math.max(modulus, floor));
    await basis.combine(
      'image',
      pairs.vectors.map((y, j) => scaled(y, 1 / scales[j])),
      basis.candidates,
    );
    projected = await basis.project();
    const { gram } = projected;
    const residuals = range(width).map((j) => {
      const partner = j + Math.sign(pairs.imaginary[j]);
      return scales[j] * Math.sqrt(gram[j][j] + (partner === j ? 0 : (gram[partner]?.[partner] ?? 0)));
    });
    const worst = Math.max(...wanted.map((j) => residuals[j] / scales[j]));
    onProgress?.({ iteration: iterations, residual: worst });
    const noise = worst < best / 2 ? 0 : HAIR * reach;
    best = Math.min(best, worst);

    // A Ritz value beyond the wanted ones must be too accurate to overtake them.
    const slack = (j: number) => Math.max(moduli[count - 1] - moduli[j], Math.sqrt(tolerance) * moduli[j]);
    const allowed = (j: number) =>
      Math.max(
        floor,
        noise * moduli[j] ** 2,
        j < wanted.length ? Math.min(tolerance * moduli[j], telling[j]) : slack(j),
      );
    if (residuals.slice(0, wanted.length + 2).every((residual, j) => residual <= allowed(j)))
      return finish(verdict(residuals));
    if (iterations >= maxIterations) return finish('max-iterations');
    if (plain) {
      await basis.combine('image', identity(count), basis.candidates);
      [basis.size, projected] = [0, undefined];
    }
  }
}
