// Reactions as the load that bending and the foundation leave at each point. The energy is blind to a rigid motion, so
// they balance the load in force and in both moments, to rounding.
import type { Precision } from '../base/precision.js';
import { guidedStep } from './body.js';
import { columnsOf, valueOf, type Column, type Form } from './columns.js';
import { orthonormalise } from './constraints.js';
import { deliver } from './delivery.js';
import type { Plate } from './description.js';
import { energyOf, forEachClamp, neighboursAlong } from './energy.js';
import { STIFF } from './springs.js';
import type { Reactions } from './types.js';

/** The forces left at the points, and the couples along each axis with their arms in steps; all in the units of K. */
function imbalanceOf(plate: Plate, w: ArrayLike<number>, load: number | ArrayLike<number>) {
  const { grid, unit } = plate;
  const body = plate.body();
  const [nx] = grid.size;
  const { xx, coupling, yy, twist, bed } = energyOf(plate);
  const [forces, ...couples] = [0, 1, 2].map(() => new Float64Array(grid.points));
  const pass = (from: number, to: number, force: number) => {
    forces[from] += force;
    forces[to] -= force;
  };
  for (let at = 0; at < grid.points; at++) {
    if (!body.around[at]) continue;
    forces[at] += ((body.cells[at] / 4) * (typeof load === 'number' ? load : load[at])) / unit - bed[at] * w[at];
    const neighbours = [neighboursAlong(body, at, 0), neighboursAlong(body, at, 1)];
    const [alongX, alongY] = neighbours.map(([before, after]) => w[before] - w[at] + (w[after] - w[at]));
    [xx[at] * alongX + coupling[at] * alongY, yy[at] * alongY + coupling[at] * alongX].forEach((moment, axis) => {
      for (const neighbour of neighbours[axis]) pass(at, neighbour, moment);
      couples[axis][at] += 2 * moment * guidedStep(body, at, axis);
    });
    if (!twist[at]) continue;
    const twisting = twist[at] * (w[at + nx + 1] - w[at + nx] - (w[at + 1] - w[at]));
    pass(at + 1, at, twisting);
    pass(at + nx, at + nx + 1, twisting);
  }
  // The neighbour's side of a clamp is in `bed`.
  forEachClamp(plate, (at, neighbour, stiffness, axis) => {
    forces[at] += stiffness * w[neighbour];
    couples[axis][at] += Math.sign(neighbour - at) * stiffness * w[neighbour];
  });
  return { forces, couples };
}

/**
 * Takes each column's force out of `forces`. A stiff spring hardly yields, so its force too is found from the balance.
 * Of rigid columns that repeat one another, the first carries all.
 */
function columnForces(columns: Column[], w: ArrayLike<number>, forces: Float64Array): number[] {
  const carried = columns.map(() => 0);
  const carry = (n: number, force: number) => {
    const { points, weights } = columns[n].whole;
    points.forEach((at, k) => (forces[at] -= weights[k] * force));
    carried[n] = force;
  };
  const where = (accept: (stiffness: number) => boolean) =>
    [...columns.keys()].filter((n) => accept(columns[n].stiffness));
  const stiffestFirst = (m: number, n: number) => columns[n].stiffness - columns[m].stiffness;
  const stiff = [...where((k) => k === Infinity), ...where((k) => k > STIFF && k < Infinity).sort(stiffestFirst)];
  const basis = orthonormalise(stiff.map((n) => columns[n]));
  const balanced = new Set(basis.map(({ source }) => stiff[source]));
  for (const n of where((k) => k < Infinity))
    if (!balanced.has(n)) carry(n, columns[n].stiffness * valueOf(columns[n], w));
  // Back-substitution: each form of the basis is orthogonal to the columns before its own.
  for (const q of basis.reverse()) carry(stiff[q.source], valueOf(q, forces) / overlapOf(q, columns[stiff[q.source]]));
  return carried;
}

const overlapOf = (q: Form, { points, weights }: Form) =>
  points.reduce((sum, at, n) => sum + weights[n] * q.weights[q.points.indexOf(at)], 0);

export function computeReactions(
  plate: Plate,
  w: ArrayLike<number>,
  load: number | ArrayLike<number>,
  precision: Precision,
): Reactions {
  const { held } = plate.body();
  const { spacing } = plate.grid;
  const force = plate.unit * spacing[0] * spacing[1];
  const { forces, couples } = imbalanceOf(plate, w, load);
  const supports = columnForces(columnsOf(plate), w, forces).map((value) => force * value);
  const [field, x, y] = deliver(
    'reactions',
    [
      forces.map((value, at) => (held[at] ? force * value : 0)),
      ...couples.map((values, axis) => values.map((value) => force * spacing[axis] * value)),
    ],
    precision,
  );
  return { supports, field, couples: { x, y } };
}
