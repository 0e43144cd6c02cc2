// K as a sparse matrix. Its rows have the 13 points of the biharmonic stencil.
import { GridsolveError } from '../base/errors.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import { isUnknown } from './body.js';
import type { Form } from './columns.js';
import { springsOf } from './constraints.js';
import type { Plate } from './description.js';
import { energyOf, neighboursAlong } from './energy.js';

export interface PlateMatrix {
  matrix: SquareMatrix;
  /** The dense index of each unknown, ascending; and the unknown at each dense index, or −1. */
  indices: Int32Array;
  unknownAt: Int32Array;
}

/** A form with the stiffness that resists it. */
export type Spring = Form & { stiffness: number };

/** Steps along x and y, in the order of their indices. */
const STENCIL = [-2, -1, 0, 1, 2].flatMap((j) =>
  [-2, -1, 0, 1, 2].filter((i) => Math.abs(i) + Math.abs(j) <= 2).map((i) => [i, j]),
);
const CENTRE = 6;
/** By the step along y, the entry with no step along x. */
const ROW_MIDDLES = [0, 2, CENTRE, 10, 12];
const SECOND_DIFFERENCE = [1, 1, -2];
const TWIST = [1, -1, -1, 1];
/** Typed arrays of more than 4 GiB are not portable. */
const MOST_POINTS = 2 ** 25;

/** The 13 entries of every point's row. */
function stencilsOf(plate: Plate, springs: Spring[]): Float64Array {
  const body = plate.body();
  const { size, points } = plate.grid;
  const [nx] = size;
  const { xx, coupling, yy, twist, bed } = energyOf(plate);
  const stencils = new Float64Array(STENCIL.length * points);
  const rowOf = new Int32Array(points).map((_, at) => at / nx);
  /** K += factor·a·bᵀ, for two forms with the same weights. */
  const add = (factor: number, a: number[], b: number[], weights: number[]) => {
    for (let m = 0; factor !== 0 && m < a.length; m++) {
      for (let n = 0; n < b.length; n++) {
        const j = rowOf[b[n]] - rowOf[a[m]];
        const entry = ROW_MIDDLES[j + 2] + (b[n] - a[m] - nx * j);
        stencils[STENCIL.length * a[m] + entry] += factor * (weights[m] * weights[n]);
      }
    }
  };
  for (let at = 0; at < points; at++) {
    const alongX = [...neighboursAlong(body, at, 0), at];
    const alongY = [...neighboursAlong(body, at, 1), at];
    const cell = [at, at + 1, at + nx, at + nx + 1];
    add(xx[at], alongX, alongX, SECOND_DIFFERENCE);
    add(yy[at], alongY, alongY, SECOND_DIFFERENCE);
    add(coupling[at], alongX, alongY, SECOND_DIFFERENCE);
    add(coupling[at], alongY, alongX, SECOND_DIFFERENCE);
    add(twist[at], cell, cell, TWIST);
    stencils[STENCIL.length * at + CENTRE] += bed[at];
  }
  for (const { stiffness, points, weights } of springs) add(stiffness, points, points, weights);
  return stencils;
}

/** With the plate's own springs, or with those given, each within one cell. Rigid columns are not in it. */
export function plateMatrix(plate: Plate, springs?: Spring[]): PlateMatrix {
  const { size, points } = plate.grid;
  if (points > MOST_POINTS) {
    const message = `A plate's matrix takes up to ${MOST_POINTS} points, but this grid has ${points}. Make it smaller.`;
    throw new GridsolveError('out-of-memory', message);
  }
  const body = plate.body();
  const stencils = stencilsOf(plate, springs ?? springsOf(plate));
  const unknownAt = new Int32Array(points);
  let unknowns = 0;
  for (let at = 0; at < points; at++) unknownAt[at] = isUnknown(body, at) ? unknowns++ : -1;
  const indices = new Int32Array(unknowns);
  const diagonal = new Float64Array(unknowns);
  const offsets = new Uint32Array(unknowns + 1);
  const columns = new Uint32Array((STENCIL.length - 1) * unknowns);
  const values = new Float64Array(columns.length);
  const steps = STENCIL.map(([i, j]) => i + size[0] * j);
  let count = 0;
  unknownAt.forEach((row, at) => {
    if (row < 0) return;
    indices[row] = at;
    diagonal[row] = stencils[steps.length * at + CENTRE];
    for (let entry = 0; entry < steps.length; entry++) {
      const other = at + steps[entry];
      if (entry === CENTRE || stencils[steps.length * at + entry] === 0 || unknownAt[other] < 0) continue;
      // Both triangles take the upper one's sums, whose order of terms differs.
      const upper = entry > CENTRE ? steps.length * at + entry : steps.length * other + 2 * CENTRE - entry;
      columns[count] = unknownAt[other];
      values[count++] = stencils[upper];
    }
    offsets[row + 1] = count;
  });
  const matrix = { diagonal, offsets, columns: columns.slice(0, count), values: values.slice(0, count) };
  return { matrix, indices, unknownAt };
}
