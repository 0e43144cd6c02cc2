import type { Scope } from '../../backend/backend.js';
import { shareOf } from '../../backend/tuning.js';
import { volumeOf } from '../grid-matrix.js';

/** The Params of shaders/grid/black-box-multigrid/march.wgsl for a box of this size. */
export function march({ backend: { tuning } }: Scope, size: number[], leastRows = 1, mostRows = tuning.rows) {
  const [columns, height, depth] = size;
  const rows = shareOf(tuning, volumeOf(size), mostRows, leastRows);
  const bands = Math.ceil(height / rows);
  return { columns, bands, rows, threads: columns * bands * depth };
}
