// Which points the next grid keeps. A cell reaches from a coarse point to the next one along every axis. In a cell's
// own coordinates its corners are at 0 and 2, and it owns the fine points at 0 and 1. Sets of axes are bit masks.
import type { Grid } from '../../discretisation/discretisation.js';
import type { Triple } from '../../base/arrays.js';
import { AXES, perAxis, volumeOf, wrap, type Shape } from '../grid-matrix.js';

export interface Coarsening {
  dimensions: number;
  /** See `finePoints`. A step is 2 along an axis that is halved, and otherwise 1. */
  step: Triple;
  shift: Triple;
  /** Where the cells end: at the last point, or after it where they close a ring. */
  limit: Triple;
  coarseSize: Triple;
  /** How often each axis has been halved, this time included. */
  halvings: Triple;
  /** The length of a cell's list of weights: see `slotOf`. It is even, so that the list is whole words. */
  slots: number;
}

/** A point smoother damps only along the axes of strongest coupling, so only those within this ratio are halved. */
const SPACING_RATIO = 1.42;

/**
 * The first coarsening of a grid, or the one after `previous`. Both ends of an axis are kept, so that a strip between a
 * wall and a side has coarse points. It depends on the grid alone: new fields and masks need no new pipeline.
 */
export function chooseCoarsening(grid: Grid, previous?: Coarsening): Coarsening {
  const { coarseSize: size, halvings } = previous ?? { coarseSize: grid.size, halvings: [0, 0, 0] };
  const spacing = perAxis((axis) => (size[axis] > 1 ? grid.spacing[axis] * 2 ** halvings[axis] : Infinity));
  const step = perAxis((axis) => (spacing[axis] < SPACING_RATIO * Math.min(...spacing) ? 2 : 1));
  // Two points can only become one as a ring.
  const limit = perAxis((axis) => size[axis] - (grid.periodic[axis] || size[axis] === 2 ? 0 : 1));
  return {
    dimensions: grid.dimensions,
    step,
    // An odd count of intervals leaves a short cell. It changes ends each time, or it would become a sliver.
    shift: perAxis((axis) => (limit[axis] % step[axis]) * (halvings[axis] % 2)),
    limit,
    coarseSize: perAxis((axis) => Math.ceil(limit[axis] / step[axis]) + size[axis] - limit[axis]),
    halvings: perAxis((axis) => halvings[axis] + step[axis] - 1),
    slots: volumeOf(step.map((n) => 2 * n - 1)) + 1,
  };
}

/** For each axis, the fine point on which each coarse point lies, and then the limit. */
export const finePoints = ({ step, shift, limit, coarseSize }: Coarsening) =>
  coarseSize.map((count, axis) =>
    new Int32Array(count + 1).map((_, n) => Math.max(0, Math.min(step[axis] * n - shift[axis], limit[axis]))),
  );

export const bit = (mask: number, axis: number) => (mask >> axis) & 1;

export const maskOf = (test: (axis: number) => boolean) => AXES.reduce((mask, a) => mask | (+test(a) << a), 0);

/** The masks within `mask`, in rising order. */
export const subsetsOf = (mask: number) => [0, 1, 2, 3, 4, 5, 6, 7].filter((subset) => !(subset & ~mask));

/**
 * Where a cell lists the weight of `corner` at its point that is midway along the axes `middle`. Each halved axis gives
 * a ternary digit: 0 on the coarse point, 1 midway for the lower corner, 2 midway for the upper one.
 */
export const slotOf = ({ step }: Coarsening, middle: number, corner: number) =>
  AXES.reduceRight((slot, axis) => slot * (2 * step[axis] - 1) + bit(middle, axis) + bit(corner, axis), 0);

/** The place in `Cell.points` of the fine point at these offsets, each from −1 to 2, from the cell's first. */
export const placeOf = (offsets: number[], dimensions: number) =>
  offsets.slice(0, dimensions).reduceRight((place, offset) => 4 * place + offset + 1, 0);

export interface Cell {
  /** Coarse indices, by the mask of the axes along which the corner is the upper one. */
  corners: Int32Array;
  /** Fine indices, by `placeOf`. */
  points: Int32Array;
  /** The axes along which no fine point lies between the corners. */
  short: number;
  /** Whether its results are those of the cell before. If so, only `corners` is up to date. */
  repeats: boolean;
}

/** Visits every cell with one record, which it reuses. */
export function forEachCell(
  { size, pitch }: Shape,
  coarsening: Coarsening,
  repeats: Uint8Array,
  visit: (cell: Cell) => void,
): void {
  const { dimensions, coarseSize } = coarsening;
  const starts = finePoints(coarsening);
  const [xs, ys, zs] = [1, pitch, pitch * size[1]].map((stride, axis) =>
    Int32Array.from({ length: size[axis] + 3 }, (_, n) => stride * ((n - 1 + size[axis]) % size[axis])),
  );
  const [nx, ny, nz] = coarseSize;
  const short = (axis: number, n: number) => +(starts[axis][n + 1] - starts[axis][n] < 2) << axis;
  const corners = new Int32Array(2 ** dimensions);
  const points = new Int32Array(4 ** dimensions);
  const cornerRows = corners.slice();
  const pointRows = points.slice();
  const cell = { corners, points, short: 0, repeats: false };
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let n = 0; n < corners.length; n++)
        cornerRows[n] = nx * (((j + bit(n, 1)) % ny) + ny * ((k + bit(n, 2)) % nz));
      for (let n = 0; n < points.length; n++)
        pointRows[n] = ys[starts[1][j] + ((n >> 2) & 3)] + zs[starts[2][k] + (n >> 4)];
      for (let i = 0; i < nx; i++) {
        const first = starts[0][i];
        for (let n = 0; n < corners.length; n++) corners[n] = cornerRows[n] + wrap(i + (n & 1), nx);
        cell.repeats = repeats[corners[0]] > 0;
        if (!cell.repeats) {
          for (let n = 0; n < points.length; n++) points[n] = pointRows[n] + xs[first + (n & 3)];
          cell.short = short(0, i) | short(1, j) | short(2, k);
        }
        visit(cell);
      }
    }
  }
}

/** The weights of a cell's node at `position` (0 to 2 on each axis): the corner whose cell lists each, and where. */
export function weightsAt(coarsening: Coarsening, position: number[]) {
  const owner = maskOf((axis) => position[axis] === 2);
  const middle = maskOf((axis) => position[axis] === 1);
  return subsetsOf(middle).map((upper) => ({
    owner,
    middle,
    slot: slotOf(coarsening, middle, upper),
    corner: owner | upper,
  }));
}
