import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import { boxAxes, prepareBoxSweeps, runSweeps, type BoxGrid, type BoxSweep } from './box-axes.js';

/**
 * y[k] = 2·Σ x[j]·sin(π·jk / (n − 1)) along each of `axes`, over the interior of a node grid in the padded layout.
 * The rest of `output` is left as it is, and `output` may be `input`.
 */
export function createSineTransform(
  scope: Scope,
  grid: BoxGrid,
  precision: Precision,
  axes = [0, 1, 2].slice(0, grid.dimensions),
): (input: Vector, output: Vector) => void {
  const order = axes.map((axis): BoxSweep => [axis, false, boxAxes(grid)]);
  const sweeps = prepareBoxSweeps(scope, grid, precision, order);
  return (input, output) => runSweeps(sweeps, input, output);
}
