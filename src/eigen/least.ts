// The least eigenpairs of a symmetric pencil: LOBPCG, with its start, its precision and its preconditioner.
import { coarsenMatrix, createMatrixAmg } from '../sparse/amg-preconditioner.js';
import { wholeDot } from '../dense/lines.js';
import { addMultiple, range } from './columns.js';
import { factorBelow, firstShifts, HAIR, withInverses } from './inverses.js';
import { lobpcg, type Improve, type Preconditioning } from './lobpcg.js';
import { shifted, spectrumBounds } from './matrices.js';
import type { Pencil } from './pencil.js';
import { panelsFor } from './space.js';
import type { Start } from './subspace.js';
import type { Found, Search, Workshop } from './workshop.js';

/** Opens a workshop in f32, or in the widest precision of the backend. */
export type Open = (width: 'narrow' | 'wide', work: (workshop: Workshop) => Promise<Found>) => Promise<Found>;

const MOST_ITERATIONS = 2000;
/** A good preconditioner needs about 20 iterations. After this many, f32 gives way, and a factor may replace a cycle. */
const SLOW = 40;
/** Iterations between two looks at whether a nearer shift would pay. */
const REVIEW = 10;
/** A given vector gets this share of a random one, in case it is an eigenvector, but of the wrong eigenvalue. */
const JITTER = 1e-3;

export async function findLeast(pencil: Pencil, search: Search, open: Open): Promise<Found> {
  const { count, maxIterations = MOST_ITERATIONS, onProgress } = search;
  const nulls = pencil.nullVectors?.(count) ?? [];
  if (nulls.length === count) {
    const zeros = range(count).fill(0);
    return { values: zeros, vectors: nulls, residuals: [...zeros], status: 'converged', iterations: 0 };
  }
  let [initial, spent] = [search.initial, 0];
  if (pencil.narrow && search.precision === 'f32') {
    const found = await open('narrow', (workshop) => {
      const brief = { ...search, maxIterations: Math.min(SLOW, maxIterations) };
      return iterate(workshop, brief, startOf(workshop, search, nulls));
    });
    if (found.status === 'converged' || found.iterations >= maxIterations) return found;
    [initial, spent] = [found.status === 'breakdown' ? undefined : found.vectors, found.iterations];
  }
  const rest = { ...search, initial, maxIterations: maxIterations - spent };
  rest.onProgress = onProgress && ((progress) => onProgress({ ...progress, iteration: spent + progress.iteration }));
  const found = await open('wide', (workshop) => iterate(workshop, rest, startOf(workshop, rest, nulls)));
  return { ...found, iterations: spent + found.iterations };
}

function startOf(workshop: Workshop, { count, initial }: Search, nulls: Float64Array[]): Start {
  const { pencil } = workshop;
  const known = nulls.length;
  const guess = pencil.guess?.(count);
  if (guess) return { columns: count, known, values: guess.values, vectorAt: (j) => nulls[j] ?? guess.vectorAt(j) };
  const columns = Math.min(pencil.unknowns, 4 * panelsFor(count + Math.max(3, count / 4)));
  return { columns, known, vectorAt: (j) => nulls[j] ?? jittered(workshop, initial?.[j]) };
}

export function jittered({ random }: Workshop, given?: Float64Array): Float64Array {
  const vector = random();
  if (given)
    addMultiple(
      vector,
      Math.sqrt(wholeDot(vector, vector) / wholeDot(given, given)) / JITTER,
      given.subarray(0, vector.length),
    );
  return vector;
}

function iterate(workshop: Workshop, search: Search & { maxIterations: number }, start: Start): Promise<Found> {
  return withInverses(workshop, async (install) => {
    const { pencil, inverse, space, supervise } = workshop;
    let preconditioning: Preconditioning;
    let factored = false;
    let affordable = space.precision !== 'f32';
    const tryShifts = async (shifts: Iterable<number>) => {
      const found = await supervise(factorBelow(pencil, shifts));
      affordable = found !== 'costly';
      if (typeof found === 'string') return undefined;
      factored = true;
      return (preconditioning = { apply: await install(found), shift: found.shift });
    };
    preconditioning = inverse
      ? { apply: inverse.apply, shift: inverse.trusted ? 0 : undefined }
      : ((await tryShifts(firstShifts(pencil))) ?? withoutFactor(workshop));

    // The rate depends on the gaps as a share of the distance to the shift, so a cluster calls for a shift just below it.
    const improve: Improve = async (values, noise, iteration) => {
      if (!affordable || iteration % REVIEW !== 0) return undefined;
      const { shift = spectrumBounds(pencil).lower } = preconditioning;
      const [least, spread] = [values[0], values.at(-1)! - values[0]];
      const nearest = Math.max(spread / 16, 256 * noise);
      const clustered = least - shift > 64 * nearest;
      if (!clustered && (factored || iteration < SLOW)) return undefined;
      const distances = range(32).map((n) => nearest * 4 ** n);
      const shifts = distances
        .filter((distance) => !factored || 4 * distance < least - shift)
        .map((distance) => least - distance);
      return tryShifts(shifts);
    };
    return lobpcg(workshop, search, start, preconditioning, improve);
  });
}

/** Algebraic multigrid if the shifted matrix is one of diffusion, and else the sizes of the rows. */
function withoutFactor({ pencil, space }: Workshop): Preconditioning {
  const { lower, reach } = spectrumBounds(pencil);
  const shift = (pencil.mass ? 0 : lower) - HAIR * reach;
  const matrix = shifted(pencil, shift);
  if (matrix.diagonal.every((entry) => entry > 0) && matrix.values.every((entry) => entry <= 0)) {
    const hierarchy = coarsenMatrix(matrix, false);
    const { apply } = createMatrixAmg(
      { scope: space.scope, precision: space.precision, length: space.rows },
      hierarchy,
    );
    return { apply: space.columnwise(apply), shift: hierarchy.diffusive ? shift : undefined };
  }
  return {
    apply: space.diagonal(pencil.rowSizes.map((size, row) => 1 / (size + Math.abs(shift) * pencil.masses[row]))),
  };
}
