// When a Ritz pair of a symmetric pencil is done, by its true residual r. The reasons are in docs/eigenproblems.md.
import type { Precision } from '../base/precision.js';
import type { Status } from '../stopping/verdict.js';
import type { Residual } from './residuals.js';
import type { Search, Workshop } from './workshop.js';

export interface Measure extends Residual {
  /** rᵀ·T·r, with T the preconditioner. */
  energy: number;
}

/** The relative residual at which a search ends by default. An eigenvalue's error is about its square. */
export const TOLERANCE: Record<Precision, number> = { f32: 1e-6, df64: 1e-10, f64: 1e-10 };
/** The relative residual beyond which a pair that rounding has stopped is not converged. */
export const LIMIT: Record<Precision, number> = { f32: 3e-4, df64: 1e-6, f64: 1e-6 };
/** About this many roundings are in a vector, in a product with it, and at worst in a step of the iteration. */
const ROUNDINGS = { vector: 4, product: 32, step: 1024 };
/** The tolerance is relative to λ, or to this many times the spread of the Ritz values, down to this share of λ. */
const CLUSTER = { spreads: 16, share: 1e-4 };
/** Iterations in which a residual that may be all rounding must halve; twice as many if that is less likely. */
const PATIENCE = 4;

interface Standing {
  settled: boolean;
  accurate: boolean;
  /** The error when it last halved, and the looks since. */
  best: number;
  idle: number;
}

export class Judge {
  readonly #workshop: Workshop;
  readonly #search: Search;
  readonly #known: number;
  readonly #pairs: Standing[] = [];

  constructor(workshop: Workshop, search: Search, known: number) {
    this.#workshop = workshop;
    this.#search = search;
    this.#known = known;
  }

  /** `values` are all the Ritz values, and `shift` is the preconditioner's, if it has one. */
  see(index: number, values: number[], { energy, rowwise, size }: Measure, shift?: number): void {
    const { roundoff, pencil, space } = this.#workshop;
    const { count, precision, tolerance } = this.#search;
    const value = values[index];
    const magnitude = Math.abs(value);
    const above = shift === undefined ? magnitude : Math.abs(value - shift);
    // An eigenvalue lies within about this distance.
    const error = shift === undefined ? rowwise * size : Math.sqrt(energy * above);
    // Within a cluster, the vectors are only as good as the error is small beside the gaps.
    const spread = values.length > count ? values.at(-1)! - values[0] : magnitude;
    const scale = Math.min(magnitude, Math.max(CLUSTER.spreads * spread, CLUSTER.share * above));
    const met = index < this.#known || error <= (tolerance ?? TOLERANCE[precision]) * scale;

    const before = this.#pairs[index];
    const gains = !before || error < before.best / 2;
    const [best, idle] = gains ? [error, 0] : [before.best, before.idle + 1];
    const rounded = shift !== undefined && energy <= (ROUNDINGS.vector * roundoff) ** 2 * size;
    const patience = rowwise <= ROUNDINGS.product * roundoff ? PATIENCE : 2 * PATIENCE;
    const stalled = rowwise <= ROUNDINGS.step * roundoff && (idle >= patience || !!before?.settled);
    // The entries of a matrix decide its eigenvalues only to ε·size, but differences decide them to ε·λ.
    const vanishes = !pencil.differences && magnitude <= ROUNDINGS.product * roundoff * size;
    // What f32 cannot resolve, a wider precision will.
    const gauge = space.precision === 'f32' ? scale : magnitude;
    const enough = tolerance === undefined && (!pencil.differences || error <= LIMIT[precision] * gauge);
    const accurate = met || vanishes || enough;
    const nothingLeft = vanishes && rowwise <= ROUNDINGS.vector * roundoff;
    this.#pairs[index] = { settled: met || (rounded && accurate) || stalled || nothingLeft, accurate, best, idle };
  }

  /** How many pairs, from the first on, can gain nothing more. */
  settled(): number {
    const first = this.#pairs.findIndex(({ settled }) => !settled);
    return first < 0 ? this.#pairs.length : first;
  }

  /** For pairs that have all settled. */
  verdict(): Status {
    return this.#pairs.every(({ accurate }) => accurate) ? 'converged' : 'precision-limit';
  }
}
