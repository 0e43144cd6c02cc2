// Which body each point lies in, and which points are near a surface.
import type { Grid } from '../discretisation.js';
import { neighbour, neighbourIndex, neighbourRow } from '../grid.js';
import { conducts, type Body } from './types.js';

export interface Located {
  owner: Uint16Array;
  /** The same among the conductors alone. */
  conductor: Uint16Array;
  /** The shapes whose surfaces may pass within a spacing of a point. */
  near: Map<number, number[]>;
}

/**
 * Adds a body, from its levels at the points, and counts the points inside it. A point that is nearer to a conductor
 * than `leastCut` of a spacing joins it.
 */
export function locate(
  grid: Grid,
  found: Located,
  shape: number,
  body: Body,
  levels: ArrayLike<number>,
  leastCut: number,
) {
  const { owner, conductor, near } = found;
  const [nx, ny, nz] = grid.size;
  const holds = conducts(body.type);
  const leastAround = (at: number, axis: number): number =>
    axis < 0 || at < 0
      ? (levels[at] ?? Infinity)
      : Math.min(...[-1, 0, 1].map((step) => leastAround(step ? neighbourIndex(grid, at, axis, step) : at, axis - 1)));
  let inside = 0;
  for (let row = 0, index = 0; row < ny * nz; row++) {
    const rows = grid.domain.flatMap((_, axis) => [-1, 1].map((step) => neighbourRow(grid, axis, row, step)));
    for (let i = 0; i < nx; i++, index++) {
      const level = levels[index];
      let reach = 0;
      let least = level;
      for (let side = 0, steepest = 0; side < rows.length; side++) {
        const next = side < 2 ? neighbour(grid, 0, i, 2 * side - 1) : i;
        const other = next < 0 || rows[side] < 0 ? level : levels[nx * rows[side] + next];
        least = Math.min(least, other);
        steepest = Math.max(side & 1 ? steepest : 0, Math.abs(other - level));
        if (side & 1) reach += steepest;
      }
      if (Math.abs(level) <= reach) near.set(index, [...(near.get(index) ?? []), shape]);
      if (level < 0) inside++;
      // A point that rounding puts just off a corner sees the body only along a diagonal.
      if (level > 0 && level < leastCut * reach) least = leastAround(index, grid.dimensions - 1);
      if (holds ? level > leastCut * (level - least) : level >= 0) continue;
      if (holds) conductor[index] = shape + 1;
      owner[index] = shape + 1;
    }
  }
  return inside;
}
