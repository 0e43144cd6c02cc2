// A ghost has no source and no mass, so its value follows from the points round it.
import type { Discretisation } from '../discretisation.js';
import { neighbourIndex, paddedIndex } from '../grid.js';
import { GHOST } from './types.js';

/** Most of a ghost's conductance is to points outside, so far fewer sweeps reach f64's rounding. */
const MOST_SWEEPS = 500;

/** A solution with its hidden values, by Gauss-Seidel on their rows. It is `u` itself if there are none. */
export function withGhosts<Values extends ArrayLike<number>>(
  problem: Discretisation,
  u: Values,
): Values | Float64Array {
  const { grid, cuts, lift } = problem;
  if (!cuts?.role.includes(GHOST)) return u;
  const { conductance, leak, rowScale } = problem.stencil();
  const lifts = new Map(Array.from(lift.indices, (at, n) => [at, lift.values[n]]));
  const whole = Float64Array.from(u);
  const rows = [...cuts.cells.keys()].flatMap((index) => {
    const at = paddedIndex(grid, index);
    if (cuts.role[index] !== GHOST || !rowScale[at]) return [];
    const links = conductance.flatMap((along, axis) =>
      [-1, 1].flatMap((step) => {
        const other = neighbourIndex(grid, index, axis, step);
        const link = other < 0 ? 0 : along[step > 0 ? at : paddedIndex(grid, other)];
        return link ? { other, link } : [];
      }),
    );
    whole[index] = u[cuts.cells.get(index)!.donor!];
    const diagonal = links.reduce((sum, { link }) => sum + link, leak[at]);
    return diagonal ? { index, links, diagonal, lift: lifts.get(at) ?? 0 } : [];
  });
  for (let sweep = 0, last = Infinity; sweep < MOST_SWEEPS; sweep++) {
    let change = 0;
    for (const { index, links, diagonal, lift } of rows) {
      const next = links.reduce((sum, { other, link }) => sum + link * whole[other], lift) / diagonal;
      change += diagonal * (next - whole[index]) ** 2;
      whole[index] = next;
    }
    if (!(change < last)) break;
    last = change;
  }
  return whole;
}
