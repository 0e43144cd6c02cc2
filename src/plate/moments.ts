import { invalidInput } from '../base/errors.js';
import { largestMagnitude, type Precision } from '../base/precision.js';
import type { Plate, PlateAxis } from './description.js';
import type { Moments } from './types.js';

const LEAST_F32 = 2 ** -126;

/** Beyond an edge lies the mirror image of the point inside it: even if the edge is clamped, and otherwise odd. */
function mirror({ points, clamped }: PlateAxis) {
  const index = Int32Array.from({ length: points + 2 }, (_, at) => at - 1);
  const sign = new Float64Array(points + 2).fill(1);
  [index[0], index[points + 1]] = [1, points - 2];
  [sign[0], sign[points + 1]] = clamped.map((even) => (even ? 1 : -1));
  return { index, sign };
}

export function computeMoments(plate: Plate, solution: ArrayLike<number>, precision: Precision): Moments {
  const { grid, axes, rigidity, poissonRatio } = plate;
  const [nx, ny] = grid.size;
  const [hx, hy] = grid.spacing;
  const [x, y] = axes.map(mirror);
  const w = (i: number, j: number) => x.sign[i + 1] * y.sign[j + 1] * solution[x.index[i + 1] + nx * y.index[j + 1]];
  const Result = precision === 'f32' ? Float32Array : Float64Array;
  const [xx, yy, xy] = [0, 1, 2].map(() => new Result(grid.points));
  let curvature = 0;
  for (let j = 0, at = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, at++) {
      const centre = solution[at];
      const alongX = (centre - w(i - 1, j) + (centre - w(i + 1, j))) / (hx * hx);
      const alongY = (centre - w(i, j - 1) + (centre - w(i, j + 1))) / (hy * hy);
      const twist = (w(i - 1, j + 1) - w(i + 1, j + 1) + (w(i + 1, j - 1) - w(i - 1, j - 1))) / (4 * hx * hy);
      xx[at] = rigidity * (alongX + poissonRatio * alongY);
      yy[at] = rigidity * (alongY + poissonRatio * alongX);
      xy[at] = rigidity * (1 - poissonRatio) * twist;
      curvature = Math.max(curvature, Math.abs(alongX), Math.abs(alongY));
    }
  }
  const overflows = [xx, yy, xy].some((moment) => largestMagnitude(moment) === Infinity);
  if (overflows || (precision === 'f32' && curvature > 0 && rigidity * curvature < LEAST_F32)) {
    throw invalidInput(`The moments are too ${overflows ? 'large' : 'small'} for ${precision}. Use other units.`);
  }
  return { xx, yy, xy };
}
