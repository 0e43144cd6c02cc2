// ∇u at the grid's points: differences of second order where three points in a line allow them, and a fit elsewhere.
import type { Gradient } from '../../solver/types.js';
import { fit } from './fit.js';
import type { Reader, Terrain } from './terrain.js';

export function gradientOf(terrain: Terrain, u: Reader): Gradient {
  const { grid, next, fixed } = terrain;
  const slopes = grid.domain.map(() => new Float64Array(grid.points));
  const here = slopes.map(() => 0);

  function difference(index: number, axis: number): number | undefined {
    const [before, after] = [next(index, axis, -1), next(index, axis, 1)];
    // On an electrode's surface the field is that of the free side.
    const onSurface = fixed?.[index] && fixed[before] !== fixed[after];
    if (before >= 0 && after >= 0 && !onSurface) return (u(after) - u(before)) / 2;
    const step = after < 0 || (before >= 0 && fixed![after]) ? -1 : 1;
    const near = step < 0 ? before : after;
    if (near < 0 || terrain.end(index, axis, -step, u)) return undefined;
    const far = fixed?.[near] ? -1 : next(near, axis, step);
    if (far >= 0) return step * (2 * (u(near) - u(index)) - (u(far) - u(index)) / 2);
    return fixed?.[index] || fixed?.[near] ? step * (u(near) - u(index)) : undefined;
  }

  for (let index = 0; index < grid.points; index++) {
    let fitted: number[] | undefined;
    for (let axis = 0; axis < slopes.length && terrain.isWet(index); axis++) {
      const slope = difference(index, axis) ?? (fitted ??= fit(terrain, u, index, here, 1))[axis + 1];
      slopes[axis][index] = slope / grid.spacing[axis];
    }
  }
  return Object.fromEntries(slopes.map((slope, axis) => ['xyz'[axis], slope])) as unknown as Gradient;
}
