// One-sided Jacobi in the parallel order of Brent and Luk: a sweep is a dispatch for each round of a tournament.
import { padToFour } from '../../backend/backend.js';
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import { NEGLIGIBLE_ROW } from '../engine.js';
import { norm, unitScale } from '../lines.js';
import { identities, type Stack } from '../stack.js';
import { rotateKernel } from './orthogonal-kernels.js';
import { from } from './view.js';
import type { Workspace } from './workspace.js';

/** The longest that a row may become. Its square still fits f32, and the products of short rows do not vanish. */
const LONGEST = 2 ** 60;

/** df64's sums and products are each a few units off. */
const NOISE = { f32: 1, df64: 2, f64: 1 };

/** Plans one sweep over the rows of a square matrix, and returns the function that reads how far the sweeps have come. */
export function addSweep(space: Workspace, matrix: Stack, withRotation: boolean) {
  const { rows, batch } = matrix;
  const { precision } = space;
  const length = padToFour(rows);
  const width = withRotation ? 2 * length : length;
  let longest = 0;
  for (let entry = 0; entry < batch; entry++)
    longest = Math.max(longest, norm(matrix.values, entry * rows * rows, rows * rows));
  const scale = LONGEST * unitScale(longest);
  const a = space.put(space.reserve(rows, width + 4), {
    ...matrix,
    values: matrix.values.map((value) => value * scale),
  });
  if (withRotation) space.put(from(a, 0, length), identities(rows, rows, batch));

  const noise = NOISE[precision] * UNIT_ROUNDOFF[precision];
  const limits = { fine: noise, coarse: (4 + Math.sqrt(rows)) * noise, least: NEGLIGIBLE_ROW[precision] * scale };
  for (let turn = 0; turn < ((rows - 1) | 1) && rows > 1; turn++) {
    const params = { a, items: batch * (rows >> 1), rows, turn, quads: length / 4, ...limits };
    space.launchTeams(rotateKernel, params, { width: length / 4, loads: length / 2 + width });
  }

  return async () => {
    const take = await space.read(a);
    if (take(from(a, 0, width), rows, 1).values.some((calm) => calm < rows - 1)) return undefined;
    const rotated = take(a, rows, rows);
    rotated.values = rotated.values.map((value) => value / scale);
    return { rows: rotated, rotation: take(from(a, 0, length), rows, withRotation ? rows : 0) };
  };
}
