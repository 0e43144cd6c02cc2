// The amplification of a matrix that has neither a factor nor a dominant diagonal, from one solve for a random
// right-hand side (after Kenney and Laub, 1994). That holds every mode, so one that the method misses stays in the residual.
import type { Backend } from '../../backend/backend.js';
import { Lifetime } from '../../base/lifetime.js';
import { largestMagnitude } from '../../base/precision.js';
import { rowSizes, type SquareMatrix } from '../../matrix/square-matrix.js';
import { randomValues } from '../../methods/probe.js';
import { conclude } from '../../solver/conclude.js';
import { buildEngine, releaseEngine } from '../../solver/engine.js';
import { iterate } from '../../solver/iterate.js';
import { hostSource, type Job } from '../../solver/job.js';
import type { Blueprint } from '../../solver/system.js';
import { UNBOUNDED, type Amplification } from './amplification.js';
import { exactResidual } from './exact-residual.js';

/** The share of one mode's typical weight that the solve may leave. */
const UNEXPLAINED = 1e-3;
/** An entry of the solution is about half the 2-norm of its row of A⁻¹, and may fall short of that by chance. */
const MARGIN = 8;

/** The share of each row's size that a solve for those sizes may leave. */
const UNBALANCED = 1 / 4;
/** What the negative entries of an inverse may add, where elements have more mass than stiffness. */
const MASS_CONDITION = 64;

type Limits = Pick<Job, 'maxIterations' | 'signal'>;

const leastOf = (values: Float64Array) => values.reduce((least, value) => Math.min(least, value));

/** `plain` solves `matrix` itself, with a unit of 1. */
export async function sampleAmplification(
  backend: Backend,
  plain: Blueprint,
  matrix: SquareMatrix,
  limits: Limits,
): Promise<Amplification> {
  const sizes = rowSizes(matrix);
  const least = leastOf(sizes);
  const random = randomValues(sizes.length, () => true);
  const b = sizes.map((size, row) => size * random[row]);
  const x = await solveOnce(backend, plain, b, (UNEXPLAINED * least) / 2, limits);
  const left = exactResidual(matrix, b, x).reduce((sum, value, row) => sum + (value / sizes[row]) ** 2, 0);
  if (!(left <= UNEXPLAINED ** 2)) return UNBOUNDED;
  const rowNorm = MARGIN * largestMagnitude(x);
  return { condition: rowNorm * Math.sqrt(sizes.length), reach: rowNorm / least };
}

/** The same for diffusion. Its inverse is a Green's function, all but positive, so |A⁻¹|·|A|·1 is itself a solution. */
export const diffusiveAmplification: typeof sampleAmplification = async (backend, plain, matrix, limits) => {
  const sizes = rowSizes(matrix);
  const least = leastOf(sizes);
  const x = await solveOnce(backend, plain, sizes, UNBALANCED * least, limits);
  if (!exactResidual(matrix, sizes, x).every((left, row) => Math.abs(left) <= UNBALANCED * sizes[row]))
    return UNBOUNDED;
  const condition = largestMagnitude(x) / (1 - UNBALANCED) + MASS_CONDITION;
  return { condition, reach: condition / least };
};

async function solveOnce(backend: Backend, plain: Blueprint, b: Float64Array, atol: number, limits: Limits) {
  const { maxIterations, signal } = limits;
  const tolerance = { rtol: 0, atol };
  const onProgress = signal && (() => signal.throwIfAborted());
  const job: Job = {
    rhs: hostSource(b, false),
    tolerance,
    maxIterations,
    onProgress,
    bare: { goal: 0 },
    verify: false,
  };
  const engine = await buildEngine(() => backend, plain);
  const lifetime = new Lifetime(backend.lifetime);
  try {
    return (await conclude(engine, job, await iterate(engine, job, lifetime), lifetime)).solution as Float64Array;
  } finally {
    lifetime.end(undefined);
    releaseEngine(engine);
  }
}
