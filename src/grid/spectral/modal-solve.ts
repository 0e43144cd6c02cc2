import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import { boxAxes, prepareBoxSweeps, runSweeps, type BoxGrid, type BoxSweep } from './box-axes.js';
import { createModeDivision, type ModalOperator } from './divide-kernels.js';

/** Writes all of `output`, which may be `input`. */
export type ModalSolve = (input: Vector, output: Vector) => void;

/** Inverts the operator on vectors in the padded layout: transform, divide by the eigenvalues, and transform back. */
export function createModalSolve(
  scope: Scope,
  grid: BoxGrid,
  precision: Precision,
  operator: ModalOperator,
): ModalSolve {
  const axes = boxAxes(grid, operator.sides);
  const swept = axes.every(({ count }) => count > 0) ? [0, 1, 2].slice(0, grid.dimensions) : [];
  const order = [false, true].flatMap((inverse) => swept.map((axis): BoxSweep => [axis, inverse, axes]));
  const sweeps = prepareBoxSweeps(scope, grid, precision, order);
  const [forward, backward] = [sweeps.slice(0, swept.length), sweeps.slice(swept.length)];
  const divide = createModeDivision(scope, grid, precision, operator);
  return (input, output) => {
    runSweeps(forward, input, output);
    divide(output);
    runSweeps(backward, output, output);
  };
}
