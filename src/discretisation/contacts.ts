// Every exchange between a point and something that is given: a side, a held point or a shape. The leak, the lift and
// the reported fluxes are all sums over these, which is why they balance.
import type { Triple } from '../base/arrays.js';
import { faceIndex } from './boundary.js';
import type { GivenValues } from './discretisation.js';
import { sampleAt, type Samples } from './field.js';
import type { FiniteVolumes } from './finite-volumes.js';
import { neighbourIndex } from './grid.js';
import { conducts, FLOATING, HELD } from './shapes/types.js';

/** Sources 0 to 5 are the sides. After the fixed points, each shape has two: its surface, and its inside. */
export const FIXED = 6;
export const surfaceOf = (shape: number) => FIXED + 1 + 2 * shape;

export const sourcesOf = ({ sides, fixed, shapes }: GivenValues): Samples[] => [
  ...Array.from({ length: FIXED }, (_, n) => sides[n]?.value ?? 0),
  fixed?.value ?? 0,
  ...(shapes?.values.flatMap(({ value, inside }) => [value, inside]) ?? []),
];

/** The value at `from` of a source. */
export type Origin = [source: number, from: number];

/** It adds gain·value − leak·u to the point's row. `holds` says that the value is one of u, and not a flux. */
export type ContactVisitor = (origin: Origin, gain: number, leak: number, holds: boolean) => void;

/** Beyond α·depth/k = −¾, which a resolved Robin layer never reaches, a ghost's correction would change sign. */
const LEAST_RESISTANCE = 0.25;

/** Where a point's value comes from. Undefined where it is not held. */
export function originOf(volumes: FiniteVolumes, point: Triple, index: number): Origin | undefined {
  const { problem, cuts, where, solid, free } = volumes;
  if (solid?.[index] || cuts?.role[index] === FLOATING) return undefined;
  if (where?.[index]) return [cuts?.role[index] === HELD ? surfaceOf(cuts.owner[index] - 1) + 1 : FIXED, index];
  for (let axis = problem.grid.dimensions - 1; axis >= 0; axis--) {
    if (point[axis] >= free[axis][0] && point[axis] < free[axis][1]) continue;
    const side = 2 * axis + Number(point[axis] > 0);
    // A side holds nothing where a Neumann or Robin body covers it.
    if (cuts?.cells.get(index)?.faces[side].aperture !== 0) return [side, faceIndex(problem.grid, axis, point)];
  }
  return undefined;
}

/** For a point that is not left out. Links to unknowns are no contacts: `volumes.link` has those. */
export function forEachContact(volumes: FiniteVolumes, point: Triple, index: number, visit: ContactVisitor): void {
  const { problem, cuts } = volumes;
  const { grid, sides, shapes } = problem;
  const cell = cuts?.cells.get(index);
  const floats = cuts?.role[index] === FLOATING;
  sides.forEach((side, n) => {
    const { axis, end, type } = side;
    const other = neighbourIndex(grid, index, axis, 2 * end - 1);
    const { aperture = 1, end: met } = cell?.faces[n] ?? {};
    const hold = (origin: Origin, gain: number) => visit(origin, gain, gain, true);
    if (!aperture || problem.solid?.[other]) return;
    if (met && cuts!.bodies[met.shape].type === 'dirichlet') {
      hold([surfaceOf(met.shape), met.site], volumes.link(side, point, index, index));
    } else if (other >= 0) {
      const own = point[axis];
      point[axis] = (own + 2 * end - 1 + grid.size[axis]) % grid.size[axis];
      const origin = originOf(volumes, point, other);
      point[axis] = own;
      if (origin) hold(origin, volumes.link(side, point, index, other));
    } else if (!met && !floats && volumes.actsThroughFace(side)) {
      const origin: Origin = [n, faceIndex(grid, axis, point)];
      const gain = volumes.gain(side, point) * aperture;
      if (type === 'dirichlet') hold(origin, gain);
      else visit(origin, gain, gain * volumes.alpha(side, point), false);
    }
  });
  for (const { shape, site, area, depth } of floats ? [] : (cell?.patches ?? [])) {
    if (conducts(cuts!.bodies[shape].type)) continue;
    // On the surface, u is the point's value plus depth·∂u/∂n.
    const alpha = sampleAt(shapes!.values[shape].alpha, site);
    const resistance = Math.max(LEAST_RESISTANCE, 1 + (alpha * depth) / volumes.coefficientAt(index));
    const gain = (area * volumes.volume(point)) / resistance / volumes.unit;
    visit([surfaceOf(shape), site], gain, gain * alpha, false);
  }
}

/** Visits, in order, every point that may have a contact or be held. `point` is reused between calls. */
export function forEachAffected(volumes: FiniteVolumes, visit: (point: Triple, index: number) => void): void {
  const { grid } = volumes.problem;
  const { cuts } = volumes;
  const where = cuts ? volumes.where!.map((held, index) => held | cuts.role[index]) : volumes.where;
  cuts?.cells.forEach((_, index) => (where![index] = 1));
  const [nx, ny, nz] = grid.size;
  const outer = (axis: number, index: number) => axis < grid.dimensions && (index < 2 || index >= grid.size[axis] - 2);
  const [up, above] = [ny > 1 ? nx : 0, nz > 1 ? nx * ny : 0];
  const point: Triple = [0, 0, 0];
  for (let row = 0; row < ny * nz; row++) {
    point[1] = row % ny;
    point[2] = Math.floor(row / ny);
    const wholeRow = outer(1, point[1]) || outer(2, point[2]);
    for (let i = 0; i < nx; i++) {
      const at = nx * row + i;
      if (!wholeRow && i >= 2 && i < nx - 2) {
        if (!where) i = nx - 3;
        if (!where || !(where[at] | around(where, at, 1) | around(where, at, up) | around(where, at, above))) continue;
      }
      point[0] = i;
      visit(point, at);
    }
  }
}

const around = (mask: Uint8Array, index: number, stride: number) => mask[index - stride] | mask[index + stride];
