// Eigenpairs as the dominant ones of C = (A − σ·M)⁻¹·M, with eigenvalues θ = 1/(λ − σ), or of C = M⁻¹·A − σ, with θ = λ − σ.
import { Basis, Breakdown } from './basis.js';
import { identity, range, scaled } from './columns.js';
import { concludeGeneral, concludeSymmetric } from './conclude.js';
import { ESSENTIAL, factorDefinite, factorNear, HAIR, tooLargeToFactor, withInverses } from './inverses.js';
import { findDominant, planBasis, type Dominant } from './krylov.js';
import { reachNear, spectrumBounds } from './matrices.js';
import type { Pairs } from './small-eigen.js';
import { part, type BlockMap } from './space.js';
import type { Found, Search, Workshop } from './workshop.js';

export interface Aim {
  symmetric: boolean;
  /** Subspace iteration in place of a Krylov method. */
  plain: boolean;
}

const MOST_ITERATIONS = { krylov: 500, plain: 10_000 };
/** C errs by ε times its largest θ, so a wanted θ may be at most this many times smaller. */
const WIDEST_RANGE = 1e3;
/** Where it is not, σ moves off its eigenvalue by this share of the distance to the last wanted one. */
const SIDESTEP = 0.013;
const MOST_SIDESTEPS = 4;

const limited = (search: Search, { plain }: Aim) => ({
  ...search,
  maxIterations: search.maxIterations ?? MOST_ITERATIONS[plain ? 'plain' : 'krylov'],
});

function invert(shift: number, real: number, imaginary: number): [number, number] {
  const square = real * real + imaginary * imaginary;
  return square ? [shift + real / square, -imaginary / square] : [Infinity, 0];
}

/** How far σ must move off the eigenvalue that it is on, or 0. `nudged` tells that the factor was singular there. */
function sidestep({ values, imaginary }: Pairs, count: number, roundoff: number, reach: number, nudged: boolean) {
  const moduli = values.map((value, j) => Math.hypot(value, imaginary[j]));
  const largest = Math.max(...moduli);
  const isBeyond = (modulus: number) => WIDEST_RANGE * modulus < largest;
  // Rounding splits a multiple eigenvalue, and from within that split C is far from symmetric.
  const within = nudged || largest * HAIR * reach > 1;
  const gauge = within ? moduli.slice(count - 1).find(isBeyond) : [moduli[count - 1]].find(isBeyond);
  if (gauge !== undefined) return Math.min(reach, SIDESTEP / Math.max(gauge, roundoff * largest));
  return nudged && largest * HAIR * reach > 1 ? WIDEST_RANGE * HAIR * reach : 0;
}

/** The eigenvalues nearest to `near`. */
export function findNearest(workshop: Workshop, search: Search, aim: Aim, near: number): Promise<Found> {
  const { pencil, space, weigh, supervise } = workshop;
  const { count } = search;
  // Beyond a real spectrum the order is the same as at its end, where the θ stand further apart.
  const { lower, upper } = spectrumBounds(pencil);
  const target = aim.symmetric && !pencil.mass ? Math.max(lower, Math.min(upper, near)) : near;
  const reach = reachNear(pencil, target);
  return guarded(workshop, search, () =>
    withInverses(workshop, async (install) => {
      const { width, capacity } = planBasis(workshop, count, aim.plain);
      const scratch = space.block(width, 'block');
      let solve: BlockMap;
      const apply: BlockMap = async (x, image) => solve(await weigh(x, part(scratch, 0, x.panels)), image);
      const basis = new Basis(workshop, apply, aim.symmetric, width, capacity);
      for (let sidesteps = 0, wanted = target; ; sidesteps++) {
        const { shift, ...factored } = await supervise(factorNear(pencil, wanted));
        solve = await install(factored);
        const rank = (real: number, imaginary: number) => {
          const [x, y] = invert(shift, real, imaginary);
          return Math.hypot(x - target, y);
        };
        const nudged = shift !== wanted;
        const abandons = (pairs: Pairs) => {
          const step = sidesteps < MOST_SIDESTEPS ? sidestep(pairs, count, workshop.roundoff, reach, nudged) : 0;
          // A factor that is no simple fraction keeps the next σ off the next eigenvalue.
          wanted = target + step * (1 + sidesteps / Math.PI);
          return step > 0;
        };
        const dominant = await findDominant(
          workshop,
          limited(search, aim),
          basis,
          { rank, abandons, reach },
          aim.plain,
        );
        if (dominant.status === 'abandoned') continue;
        // One more application of C damps the rough error, which A would amplify.
        return conclude(workshop, search, aim, basis, dominant, 'image', (real, imaginary) =>
          invert(shift, real, imaginary),
        );
      }
    }),
  );
}

/** The eigenvalues farthest from `shift`. */
export function findFarthest(workshop: Workshop, search: Search, aim: Aim, shift: number): Promise<Found> {
  const { pencil, space, multiply, supervise } = workshop;
  return guarded(workshop, search, () =>
    withInverses(workshop, async (install) => {
      const { width, capacity } = planBasis(workshop, search.count, aim.plain);
      const factors = pencil.mass && (await supervise(factorDefinite(pencil.mass, ESSENTIAL)));
      if (typeof factors === 'string') throw tooLargeToFactor();
      const divide = factors
        ? await install({ factors })
        : space.diagonal(pencil.masses.map((mass) => mass && 1 / mass));
      const scratch = space.block(width, 'block');
      const apply: BlockMap = async (x, image) => {
        await multiply(x, part(scratch, 0, x.panels));
        await divide(part(scratch, 0, x.panels), image);
        if (shift) await space.combine(x, identity(4 * x.panels, -shift), image, true);
      };
      const basis = new Basis(workshop, apply, aim.symmetric, width, capacity);
      const rank = (real: number, imaginary: number) => -Math.hypot(real, imaginary);
      const dominant = await findDominant(workshop, limited(search, aim), basis, { rank }, aim.plain);
      return conclude(workshop, search, aim, basis, dominant, 'v', (real, imaginary) => [real + shift, imaginary]);
    }),
  );
}

async function conclude(
  workshop: Workshop,
  search: Search,
  { symmetric }: Aim,
  basis: Basis,
  { pairs, status, iterations }: Dominant,
  from: 'v' | 'image',
  eigenvalueOf: (real: number, imaginary: number) => [number, number],
): Promise<Found> {
  const x = workshop.space.block(pairs.values.length, 'modes');
  const sizeOf = (j: number) => (from === 'image' && Math.hypot(pairs.values[j], pairs.imaginary[j])) || 1;
  await basis.combine(
    from,
    pairs.vectors.map((y, j) => scaled(y, 1 / sizeOf(j))),
    x,
  );
  const eigenvalues = pairs.values.map((value, j) => eigenvalueOf(value, pairs.imaginary[j]));
  const { accurate, ...found } = await (symmetric ? concludeSymmetric : concludeGeneral)(
    workshop,
    search,
    x,
    eigenvalues,
  );
  return {
    ...found,
    iterations,
    status: status === 'max-iterations' || (status === 'converged' && accurate) ? status : 'precision-limit',
  };
}

async function guarded({ pencil }: Workshop, { count }: Search, work: () => Promise<Found>): Promise<Found> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Breakdown)) throw error;
    const vectors = range(count).map(() => new Float64Array(pencil.masses.length));
    return {
      values: range(count).fill(NaN),
      vectors,
      residuals: range(count).fill(Infinity),
      status: 'breakdown',
      iterations: 0,
    };
  }
}
