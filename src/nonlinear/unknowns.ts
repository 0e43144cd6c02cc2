// A discretisation's unknowns, in the caller's layout.
import type { Discretisation, Grid } from '../discretisation/discretisation.js';

export interface Unknowns {
  /** What makes the rows of a residual those of a symmetric matrix: ½ for a node on a side; 0 where there is no unknown. */
  shares: Float64Array;
  /** What a source is multiplied by in a row of a residual. It is 1, but for shapes and cylinders; and 0 inside a body. */
  weights: Float64Array;
  /** Each point's floating body, from 1, if there are any. A body's points share one value. */
  bodies?: Uint32Array;
  /** The regions that nothing but the nonlinear term holds. `labels` counts them from 1, and is empty if there are none. */
  sealed: { count: number; labels: Uint32Array };
}

export function unknownsOf(problem: Discretisation): Unknowns {
  const { grid } = problem;
  const { count, labels } = problem.regions();
  const stencil = problem.stencil();
  const shares = unpad(grid, stencil.rowScale, new Float64Array(grid.points));
  const weights = new Float64Array(grid.points);
  if (stencil.weights) unpad(grid, stencil.weights, weights);
  else weights.fill(1);
  for (let i = 0; i < shares.length; i++) {
    if (shares[i]) shares[i] = 1 / shares[i];
    else weights[i] = 0;
  }
  const bodies = stencil.ties && unpad(grid, stencil.ties.labels, new Uint32Array(grid.points));
  return {
    shares,
    weights,
    bodies,
    sealed: { count, labels: count ? unpad(grid, labels, new Uint32Array(grid.points)) : labels },
  };
}

function unpad<T extends Float64Array | Uint32Array>(grid: Grid, padded: Uint8Array | T, dense: T): T {
  const [nx] = grid.size;
  for (let row = 0; nx * row < grid.points; row++) {
    dense.set(padded.subarray(grid.pitch * row, grid.pitch * row + nx), nx * row);
  }
  return dense;
}

/** Σ share·valueAt(index) over each sealed region, by its label. */
export function sumByRegion({ shares, sealed }: Unknowns, valueAt: (index: number) => number): Float64Array {
  const { count, labels } = sealed;
  const sums = new Float64Array(count + 1);
  for (let i = 0; i < labels.length; i++) if (labels[i]) sums[labels[i]] += shares[i] * valueAt(i);
  return sums;
}

/** A little below the least eigenvalue of the box with one side held, as a reaction: what counts as a small one. */
export function smallReaction(problem: Discretisation): number {
  const { size, dimensions } = problem.grid;
  const { conductance } = problem.nearestBox();
  const alongAxes = conductance.slice(0, dimensions).map((link, axis) => link * (Math.PI / 2 / size[axis]) ** 2);
  return (Math.min(...alongAxes) * problem.unit) / problem.weakness();
}
