// What every kind of problem becomes on its way to PETSc.
import type { Rows } from '../../matrix/square-matrix.js';

export const HELD = -1;

/** Consecutive rows of a system. Each has its diagonal, and ascending columns, which are numbered over the whole system. */
export interface Slab extends Omit<Rows, 'columns'> {
  columns: Uint32Array | Float64Array;
  /** Not shifted in a singular region. */
  rhs: Float64Array;
  initial?: Float64Array;
  /** Not 0 in a row that ties its region to the ground. A region with no such row is singular. */
  leak: Float64Array;
  /** Each row's sum, where that is known better than its rounded entries tell. All slabs have them, or none. */
  sums?: Float64Array;
  /** Each unknown's weight in its region's mean. */
  volume: Float64Array;
  /** For the solution's next points: the unknown whose value each takes, or HELD for one that takes that in `held`. */
  sources: Float64Array;
  held: Float64Array;
}

export interface System {
  /** The length of the solution, held points included. */
  points: number;
  /** No more than the matrix has. */
  leastEntries: number;
  /** Which solvers suit it. */
  nature: 'diffusion' | 'bending' | 'symmetric' | 'general' | 'weak-diagonal';
  slabs(signal: AbortSignal): AsyncIterable<Slab> | Iterable<Slab>;
}
