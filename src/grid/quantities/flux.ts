// The scheme's own fluxes: what its equations exchange with each part of the boundary. Every link between two points
// counts once each way, so the parts add up to ∫(c·u − f) as exactly as the solution satisfies the equations.
import { faceIndex, forEachOnSide } from '../../discretisation/boundary.js';
import { sampleAt } from '../../discretisation/field.js';
import { harmonicMean, type FiniteVolumes } from '../../discretisation/finite-volumes.js';
import { indexAt, pointAt } from '../../discretisation/grid.js';
import type { Reader, Terrain } from './terrain.js';

export const FIXED = 6;

export function volumeAt(volumes: FiniteVolumes, index: number): number {
  const point = pointAt(volumes.problem.grid, index);
  return volumes.area(0, point) * volumes.width(0, point[0]);
}

/** In the equations' units. `through` is a side's number, or FIXED. */
export function fluxOf(volumes: FiniteVolumes, terrain: Terrain, u: Reader, f: Reader, through: number): number {
  const { grid, sides, coefficient, reaction } = volumes.problem;
  const { beside, isWet, fixed } = terrain;

  /** What enters a point's cell from its neighbour's. */
  function inflow(index: number, axis: number, step: number): number {
    const other = beside(index, axis, step);
    if (!isWet(other)) return 0;
    const k = harmonicMean(sampleAt(coefficient, index), sampleAt(coefficient, other));
    return volumes.conductance(axis, k) * volumes.area(axis, pointAt(grid, index)) * (u(other) - u(index));
  }

  function share(index: number): number {
    const point = pointAt(grid, index);
    const holders: number[] = [];
    let found = 0;
    // What the cell lacks for its balance: whatever holds the point supplies that.
    let lack = ((sampleAt(reaction, index) * u(index) - f(index)) * volumeAt(volumes, index)) / volumes.unit;
    sides.forEach((side, n) => {
      const { axis, end, type } = side;
      lack -= inflow(index, axis, 2 * end - 1);
      if (type === 'periodic' || beside(index, axis, 2 * end - 1) >= 0) return;
      if (type === 'open' || !volumes.actsThroughFace(side)) return holders.push(n);
      const leak = type === 'dirichlet' ? 1 : volumes.alpha(side, point);
      const flow = volumes.gain(side, point) * (sampleAt(side.value, faceIndex(grid, axis, point)) - leak * u(index));
      lack -= flow;
      if (n === through) found += flow;
    });
    if (fixed?.[index]) return through === FIXED ? lack : found;
    if (!holders.includes(through)) return found;
    // On an edge of the box, each side supplies the link that leads away from it, and an equal share of the rest.
    const own = (n: number) => -inflow(index, n >> 1, n & 1 ? -1 : 1);
    return own(through) + holders.reduce((rest, n) => rest - own(n), lack) / holders.length;
  }

  let sum = 0;
  const side = sides[through];
  if (!side) fixed?.forEach((held, index) => held && isWet(index) && (sum += share(index)));
  else {
    const { axis, end, type } = side;
    forEachOnSide(grid, type === 'periodic' ? { ...side, end: 0 } : side, (point) => {
      const index = indexAt(grid, grid.size[0], point);
      if (!isWet(index)) return;
      if (type !== 'periodic') return (sum += share(index));
      // The side is a cell's face, or lies midway between a node's two.
      const entering = inflow(index, axis, -1);
      sum += (1 - 2 * end) * (grid.centering === 'cell' ? entering : (entering - inflow(index, axis, 1)) / 2);
    });
  }
  return sum;
}
