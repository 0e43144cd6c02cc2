// The locally optimal block preconditioned conjugate gradient method (Knyazev, 2001), with soft locking. Each iteration
// takes the least Ritz pairs from the span of X, its preconditioned residuals W, and its last step P.
import type { Status } from '../stopping/verdict.js';
import { isFiniteMatrix, range, scaled } from './columns.js';
import { Judge } from './judge.js';
import { rayleighRitz } from './rayleigh-ritz.js';
import type { Residual } from './residuals.js';
import type { BlockMap } from './space.js';
import { Subspace, type Start } from './subspace.js';
import type { Found, Search, Workshop } from './workshop.js';

export interface Preconditioning {
  apply: BlockMap;
  /** Present if `apply` is close to (A − shift·M)⁻¹, which is then definite. */
  shift?: number;
}

/** Is shown the Ritz values and a bound on their rounding after each iteration, and may give a better preconditioner. */
export type Improve = (values: number[], noise: number, iteration: number) => Promise<Preconditioning | undefined>;

export async function lobpcg(
  workshop: Workshop,
  search: Search & { maxIterations: number },
  start: Start,
  preconditioning: Preconditioning,
  improve?: Improve,
): Promise<Found> {
  const { space, roundoff } = workshop;
  const { count, maxIterations, onProgress } = search;
  const { columns, known } = start;
  const state = new Subspace(workshop, columns);
  const judge = new Judge(workshop, search, known);
  const residuals: Residual[] = [];
  const norms: number[] = [];
  let status: Status | undefined = (await state.begin(start)) ? undefined : 'breakdown';
  let iterations = 0;

  for (let locked = 0; !status;) {
    // The residuals of the columns that are not locked, W from them, and the projections on [X W P].
    const { measures, projected } = await state.project(locked, preconditioning.apply);
    if (!isFiniteMatrix(projected.a) || !isFiniteMatrix(projected.b)) status = 'breakdown';
    if (status) break;
    measures.forEach((measure, n) => {
      const j = 4 * locked + n;
      [residuals[j], norms[j]] = [measure, Math.sqrt(projected.b[j][j])];
      state.values[j] = j < known ? 0 : projected.a[j][j] / projected.b[j][j];
      if (j < count) judge.see(j, state.values, measure, preconditioning.shift);
    });
    onProgress?.({ iteration: iterations, residual: Math.max(...residuals.slice(0, count).map((r) => r.backward)) });

    const settled = judge.settled();
    if (settled === count || iterations >= maxIterations) {
      // Locked columns have been rotated since they were measured, so the verdict waits for a look at all.
      if (locked === 0) status = settled === count ? judge.verdict() : 'max-iterations';
      locked = 0;
      continue;
    }
    const ritz = rayleighRitz(projected, { count: columns, known, shift: preconditioning.shift, roundoff });
    if (!ritz) status = 'breakdown';
    else await state.advance(ritz, projected.b, locked);
    locked = settled >> 2;
    iterations++;
    const better = await improve?.(state.values, roundoff * residuals[0].size, iterations);
    if (better) [preconditioning, locked] = [better, 0];
  }

  const vectors = await space.read(state.x, count);
  const order = range(count).sort((i, j) => state.values[i] - state.values[j]);
  return {
    values: order.map((j) => state.values[j]),
    vectors: order.map((j) => scaled(vectors[j], 1 / (norms[j] || 1))),
    residuals: order.map((j) => residuals[j]?.backward ?? Infinity),
    status,
    iterations,
  };
}
