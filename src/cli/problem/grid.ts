import type { Grid } from '../../discretisation/discretisation.js';
import { resolveGrid } from '../../discretisation/grid.js';
import type { GridOptions } from '../../discretisation/types.js';

export interface OnGrid {
  grid: GridOptions;
  boundary?: object;
}

/** Where a problem's points are, which depends on its periodic axes. Its fields may be loaded or not. */
export function gridOf({ grid: { size, domain, spacing, centering }, boundary = {} }: OnGrid): Grid {
  const sides = boundary as Record<string, { type?: string } | undefined>;
  const isPeriodic = (axis: number) =>
    axis < size.length && (sides[`${'xyz'[axis]}Min`] ?? sides.default ?? sides).type === 'periodic';
  return resolveGrid(
    { size, domain, spacing, centering },
    [isPeriodic(0), isPeriodic(1), isPeriodic(2)],
    [true, true, true],
  );
}
