// The scheme's own fluxes: what its equations exchange with each part of the boundary. Every link between two points
// counts once each way, so the parts add up to ∫(c·u − f) as exactly as the solution satisfies the equations.
import type { SideCondition } from '../../discretisation/boundary.js';
import { FIXED, forEachAffected, forEachContact, originOf, sourcesOf } from '../../discretisation/contacts.js';
import { sampleAt } from '../../discretisation/field.js';
import type { FiniteVolumes } from '../../discretisation/finite-volumes.js';
import { neighbourIndex, pointAt, positionOf } from '../../discretisation/grid.js';
import { FLOATING, HELD } from '../../discretisation/shapes/types.js';
import type { Reader } from './terrain.js';

/** Over a link shorter than this share of a spacing, the difference of u is mostly its rounding. */
const SHORT = 1 / 64;

/** The parts are the sides, then from FIXED the fixed points and each shape. `masses` is `volumes.volumes('mass')`. */
export function fluxesOf(volumes: FiniteVolumes, masses: Float64Array, u: Reader, f: Reader): Float64Array {
  const { problem, cuts, solid, unit, measure } = volumes;
  const { grid, sides, reaction, shapes } = problem;
  const sources = sourcesOf(problem);
  const totals = new Float64Array(FIXED + 1 + (shapes?.values.length ?? 0));
  const partOf = (source: number) => (source > FIXED ? (source + FIXED + 1) >> 1 : source);
  const absorbed = (index: number) => (sampleAt(reaction, index) * u(index) - f(index)) / unit;
  const holds = ({ type }: SideCondition) => type === 'open' || (type === 'dirichlet' && grid.centering === 'node');
  const floatingAt = (index: number) => (cuts?.role[index] === FLOATING ? FIXED + cuts.owner[index] : 0);

  forEachAffected(volumes, (point, index) => {
    if (solid?.[index]) return;
    const cell = cuts?.cells.get(index);
    const role = cuts?.role[index];
    if (role === HELD) return;

    // What the cell lacks for its balance: whatever holds the point supplies that.
    let lack = masses[index] && masses[index] * absorbed(index);
    let diagonal = 0;
    const leaks: [part: number, leak: number][] = [];
    const own = floatingAt(index);
    const inflows = sides.map((side) => {
      const other = neighbourIndex(grid, index, side.axis, 2 * side.end - 1);
      if (other < 0 || solid?.[other] || cuts?.role[other] === HELD) return 0;
      const link = volumes.link(side, point, index, other);
      const inflow = link * (u(other) - u(index));
      const body = floatingAt(other);
      if (body && body !== own) {
        totals[body] += inflow;
        leaks.push([body, link]);
      }
      diagonal += link;
      lack -= inflow;
      return inflow;
    });
    forEachContact(volumes, point, index, ([source, from], gain, leak) => {
      // A held neighbour's link is among the inflows, and an open side is known only by the balance.
      if (source === FIXED || (source < FIXED && holds(sides[source]))) return;
      const flow = gain * sampleAt(sources[source], from) - leak * u(index);
      totals[partOf(source)] += flow;
      if (own) totals[own] -= flow;
      lack -= flow;
      diagonal += leak;
      leaks.push([partOf(source), leak]);
    });

    const holders: number[] = [];
    sides.forEach((side, n) => {
      if (point[side.axis] !== side.end * (grid.size[side.axis] - 1)) return;
      if (holds(side)) holders.push(n);
      if (side.type !== 'periodic' || side.end) return;
      // The side is a cell's face, or lies midway between a node's two.
      const entering = grid.centering === 'cell' ? inflows[n] : (inflows[n] - inflows[n + 1]) / 2;
      totals[n] += entering;
      totals[n + 1] -= entering;
    });
    const origin = originOf(volumes, point, index);
    if (origin?.[0] === FIXED) totals[FIXED] += lack;
    else if (origin || sides[0].type === 'open') {
      // On an edge of the box, each side supplies the link that leads away from it, and an equal share of the rest.
      const rest = holders.reduce((sum, n) => sum + inflows[n ^ 1], lack) / holders.length;
      for (const n of holders) totals[n] += rest - inflows[n ^ 1];
    } else if (!role && cell?.faces.some(({ length }) => length < SHORT)) {
      // As if u were moved, by about its rounding, to where the cell balances.
      for (const [part, leak] of leaks) totals[part] += (lack * leak) / diagonal;
    }
  });

  // The scheme rounds the cells beside a Dirichlet shape to whole ones. The source in the difference is that shape's.
  cuts?.cells.forEach(({ donor, wet, mass, patches }, index) => {
    if (donor === undefined || wet === mass || problem.solid?.[index] || problem.solid?.[donor]) return;
    const point = pointAt(grid, index);
    const distances = cuts.bodies.map(({ type, level }, n) =>
      type !== 'dirichlet'
        ? Infinity
        : patches.some(({ shape }) => shape === n)
          ? -Infinity
          : level(positionOf(grid, point)),
    );
    totals[FIXED + 1 + distances.indexOf(Math.min(...distances))] +=
      (wet - mass) * volumes.volume(point) * absorbed(donor);
  });

  return totals.map((total) => total * unit * measure);
}
