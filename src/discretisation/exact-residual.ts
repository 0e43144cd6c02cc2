// f − A·u on the host, for measuring an error. Each flux is rounded once, and enters both of its ends: that is as if its
// conductance had been rounded, which moves u by a rounding at most. The sums, which cancel, are kept in two words.
import { volumeAt, type Discretisation } from './discretisation.js';
import { neighbour, neighbourRow } from './grid.js';
import { withGhosts } from './shapes/ghosts.js';

class Sums {
  readonly high: Float64Array;
  readonly low: Float64Array;

  constructor(length: number) {
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
  }

  /** Knuth's two-sum. */
  add(at: number, term: number): void {
    const before = this.high[at];
    const sum = (this.high[at] = before + term);
    const part = sum - before;
    this.low[at] += before - (sum - part) + (term - part);
  }

  total(at: number): number {
    return this.high[at] + this.low[at];
  }
}

/** From the padded layout's rows to the caller's layout and units. */
function asRhs({ grid, unit, stencil }: Discretisation, valueAt: (at: number) => number): Float64Array {
  const { rowScale } = stencil();
  const [nx] = grid.size;
  const rhs = new Float64Array(grid.points);
  for (let dense = 0, row = 0; dense < rhs.length; row += grid.pitch) {
    for (let at = row; at < row + nx; at++, dense++) rhs[dense] = rowScale[at] && valueAt(at) * rowScale[at] * unit;
  }
  return rhs;
}

/** The boundary fluxes' magnitudes as a right-hand side, if there are any. */
export function fluxMagnitudes(problem: Discretisation): Float64Array | undefined {
  const { indices, values } = problem.fluxes;
  if (indices.length === 0) return undefined;
  const padded = new Float64Array(problem.grid.length);
  indices.forEach((at, n) => (padded[at] = values[n]));
  return asRhs(problem, (at) => padded[at]);
}

/** It is for a bare solve, which applies no weights: a row keeps its own. A floating body's rows count as their sum. */
export function exactResidual(
  problem: Discretisation,
  f: ArrayLike<number>,
  solution: ArrayLike<number>,
): Float64Array {
  const u = withGhosts(problem, solution);
  const { grid, unit, lift } = problem;
  const { conductance, leak, rowScale, weights, ties } = problem.stencil();
  const { pitch } = grid;
  const [nx, ny, nz] = grid.size;
  const sums = new Sums(grid.length);
  // A weight rounds a source. A constant one in a singular region is all shift, so it is taken out before that.
  const { labels } = problem.regions();
  const constants: number[] = [];
  lift.indices.forEach((at, n) => sums.add(at, lift.values[n]));
  for (let row = 0; row < ny * nz; row++) {
    for (let i = 0, at = pitch * row; i < nx; i++, at++) {
      if (!rowScale[at]) continue;
      sums.add(at, -leak[at] * u[nx * row + i]);
      const source = f[nx * row + i];
      const constant = weights?.[at] && labels[at] ? (constants[labels[at]] ??= source) : 0;
      sums.add(at, ((source - constant) / unit / rowScale[at]) * (weights?.[at] ?? 1));
    }
    conductance.forEach((links, axis) => {
      const nextRow = neighbourRow(grid, axis, row, 1);
      for (let i = 0, at = pitch * row; i < nx; i++, at++) {
        if (!links[at]) continue;
        const next = axis === 0 ? neighbour(grid, 0, i, 1) : i;
        const flux = links[at] * (u[nx * row + i] - u[nx * nextRow + next]);
        sums.add(at, -flux);
        sums.add(pitch * nextRow + next, flux);
      }
    });
  }
  if (ties) gatherBodies(ties.labels, sums);
  shiftRegions(problem, sums);
  return asRhs(problem, (at) => sums.total(at));
}

/** Moves each floating body's rows, which cancel, into its first one. */
function gatherBodies(labels: Uint32Array, sums: Sums): void {
  const firsts: number[] = [];
  labels.forEach((body, at) => {
    if (!body || (firsts[body] ??= at) === at) return;
    for (const words of [sums.high, sums.low]) {
      sums.add(firsts[body], words[at]);
      words[at] = 0;
    }
  });
}

/** Takes each singular region's mean from its rows. A second pass takes out the first one's rounding error. */
function shiftRegions(problem: Discretisation, sums: Sums): void {
  const { count, labels } = problem.regions();
  const stencil = problem.stencil();
  for (let pass = 0; count > 0 && pass < 2; pass++) {
    const totals = new Sums(count + 1);
    const volumes = new Float64Array(count + 1);
    labels.forEach((region, at) => {
      if (!region) return;
      totals.add(region, sums.high[at]);
      totals.add(region, sums.low[at]);
      volumes[region] += volumeAt(stencil, at);
    });
    labels.forEach(
      (region, at) => region && sums.add(at, (-totals.total(region) / volumes[region]) * volumeAt(stencil, at)),
    );
  }
}
