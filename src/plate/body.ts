// Where a plate is and where it is held. It is the union of the cells whose four corners are not cut out.
import { invalidInput } from '../base/errors.js';
import type { Grid } from '../discretisation/discretisation.js';
import { describePoint } from '../discretisation/field.js';
import type { Edge } from './types.js';

export interface Outline {
  grid: Grid;
  /** xMin, xMax, yMin and yMax. */
  edges: Edge[];
  pinned?: Uint8Array;
  clamped?: Uint8Array;
  cutout?: Uint8Array;
}

/** Arrays are by dense index. A cell has the index of its corner of least x and y. */
export interface Body {
  grid: Grid;
  edges: Edge[];
  /** The cells round each point, as a set of the bits below. 0 off the plate. */
  around: Uint8Array;
  /** Their number. A point's control area is a quarter of each. */
  cells: Uint8Array;
  /** The points of the plate with w = 0, and those of them with no slope either. */
  held: Uint8Array;
  clamped: Uint8Array;
}

export const [SOUTH_WEST, SOUTH_EAST, NORTH_WEST, NORTH_EAST] = [1, 2, 4, 8];

/** By axis: the cells before a point, and those after it. */
const HALVES = [
  [SOUTH_WEST | NORTH_WEST, SOUTH_EAST | NORTH_EAST],
  [SOUTH_WEST | SOUTH_EAST, NORTH_WEST | NORTH_EAST],
];

/** A sharp corner of an outline ends in a few points of no cell. More than this many are a strip. */
const LONGEST_TIP = 3;

export const countOf = (set: number) => (set & 1) + ((set >> 1) & 1) + ((set >> 2) & 1) + (set >> 3);

/** The cells beside the link from a point to its neighbour one `step` (±1) along an axis: 0, 1 or 2. */
export const cellsAlong = (around: number, axis: number, step: number) =>
  countOf(around & HALVES[axis][(step + 1) >> 1]);

/** Whether two of the cells lie side by side along the axis, so that the plate goes on through the point. */
export const continues = (around: number, axis: number) =>
  (axis === 0 ? around & (around >> 1) & HALVES[0][0] : around & (around >> 2)) !== 0;

export const strideOf = ({ size }: Grid, axis: number) => (axis === 0 ? 1 : size[0]);

export const isUnknown = ({ around, held }: Body, at: number) => around[at] !== 0 && held[at] === 0;

/** The step into the plate, if the point is on a guided edge across this axis; otherwise 0. */
export function guidedStep({ grid: { size }, edges }: Body, at: number, axis: number): number {
  const index = axis === 0 ? at % size[0] : Math.floor(at / size[0]);
  if (index === 0) return edges[2 * axis] === 'guided' ? 1 : 0;
  return index === size[axis] - 1 && edges[2 * axis + 1] === 'guided' ? -1 : 0;
}

/** The cells round each point, of those whose corner indices `isCell` accepts. */
export function cellsAround({ size: [nx, ny], points }: Grid, isCell: (at: number) => boolean): Uint8Array {
  const around = new Uint8Array(points);
  for (let j = 0; j + 1 < ny; j++) {
    for (let at = nx * j; at + 1 < nx * (j + 1); at++) {
      if (!isCell(at)) continue;
      around[at] |= NORTH_EAST;
      around[at + 1] |= NORTH_WEST;
      around[at + nx] |= SOUTH_EAST;
      around[at + nx + 1] |= SOUTH_WEST;
    }
  }
  return around;
}

/** Those that have no corner in the cut-out. */
export function cellsLeft(grid: Grid, out?: Uint8Array): Uint8Array {
  const [nx] = grid.size;
  return cellsAround(grid, (at) => !out || !(out[at] | out[at + 1] | out[at + nx] | out[at + nx + 1]));
}

export function bodyOf(outline: Outline): Body {
  const { grid, edges, cutout: out } = outline;
  const [nx, ny] = grid.size;
  const around = cellsLeft(grid, out);
  const [held, clamped] = [outline.pinned, outline.clamped].map((mask) => mask?.slice() ?? new Uint8Array(grid.points));
  const firsts = [0, nx - 1, 0, nx * (ny - 1)];
  edges.forEach((edge, side) => {
    const mask = edge === 'clamped' ? clamped : edge === 'simply-supported' ? held : undefined;
    const [count, stride] = side < 2 ? [ny, nx] : [nx, 1];
    for (let n = 0; mask && n < count; n++) mask[firsts[side] + n * stride] = 1;
  });
  if (out) checkStrays(grid, around, (at) => !(out[at] | around[at] | held[at] | clamped[at]));
  if (!around.some(Boolean))
    throw invalidInput('The cutout leaves nothing of the plate. Keep at least one whole cell.');
  for (let at = 0; at < grid.points; at++) {
    held[at] = around[at] && held[at] | clamped[at];
    clamped[at] &= held[at];
  }
  return { grid, edges, around, cells: around.map(countOf), held, clamped };
}

/** A stray point is neither cut out nor in any cell. A short dead end of them is left out, and any others are refused. */
function checkStrays(grid: Grid, around: Uint8Array, isStray: (at: number) => boolean): void {
  const [nx] = grid.size;
  const neighboursOf = (at: number) =>
    [at % nx ? at - 1 : -1, (at + 1) % nx ? at + 1 : -1, at - nx, at + nx].filter((to) => to >= 0 && to < grid.points);
  for (let first = 0; first < grid.points; first++) {
    if (!isStray(first)) continue;
    const group = new Set([first]);
    let links = 0;
    for (const at of group) {
      for (const next of neighboursOf(at)) {
        if (around[next]) links++;
        else if (isStray(next) && group.size <= LONGEST_TIP) group.add(next);
      }
    }
    if (links === 1 && group.size <= LONGEST_TIP) continue;
    const what = links === 0 && group.size === 1 ? 'one point cut loose' : 'a strip one point wide';
    throw invalidInput(
      `The cutout leaves ${what} at ${describePoint(grid, first)}, which is too narrow to bend. ` +
        'Widen it, cut it out too, or use a finer grid.',
    );
  }
}
