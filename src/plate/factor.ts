// The Cholesky factor of a plate without its columns, on the host. Where the columns are what holds the plate, a few
// springs, the anchors, stand in for them. column-correction.ts adds the first and takes the second away again.
import { GridsolveError, invalidInput } from '../base/errors.js';
import { MOST_ENTRIES } from '../direct/analyse.js';
import { buildAssemblyTree } from '../direct/assembly-tree.js';
import { factorise, type Factor } from '../direct/factor.js';
import { graphOf } from '../direct/ordering/graph.js';
import type { Work } from '../direct/progress.js';
import { scaleForCholesky } from '../direct/scaling.js';
import { sampleAt } from '../discretisation/field.js';
import type { Body } from './body.js';
import type { Plate } from './description.js';
import { dissect } from './dissection.js';
import { referenceRigidity } from './energy.js';
import { plateMatrix, type PlateMatrix, type Spring } from './matrix.js';
import { anchorsOf } from './rigid-motions.js';

export interface PlateFactor extends Omit<PlateMatrix, 'matrix'> {
  factor: Factor;
  anchors: Spring[];
  /** The least entry on the matrix's diagonal. */
  softest: number;
}

/** No plate with more unknowns than this has an affordable factor. */
const MOST_UNKNOWNS = 2 ** 22;

const factors = new WeakMap<Body, PlateFactor>();

export const tooIllConditioned = () =>
  invalidInput(
    'To rounding, this plate can move as a rigid body or fold: it is held too weakly, or is too slender or uneven, for ' +
      'a grid this fine. Use a coarser grid, stiffer springs, or columns that are further from a line.',
  );

function tooLarge({ grid }: Plate) {
  const message =
    `The factor of this plate on ${grid.size[0]} × ${grid.size[1]} points would have more than ${MOST_ENTRIES} entries. ` +
    'Use a coarser grid: about 720 × 720 is the most.';
  return new GridsolveError('out-of-memory', message);
}

/** It is computed once for all the plates that share a body. */
export function* factorPlate(plate: Plate): Work<PlateFactor> {
  const body = plate.body();
  if (factors.has(body)) return factors.get(body)!;
  const unknowns = body.around.reduce((count, cells, at) => count + Number(cells && !body.held[at]), 0);
  if (unknowns === 0) throw invalidInput('Every point of this plate is held or cut out. Leave some free to move.');
  if (unknowns > MOST_UNKNOWNS) throw tooLarge(plate);
  yield { phase: 'ordering', fraction: 0 };
  // Some tens of times the stiffness that a square plate has under a point load.
  const anchors = anchorsOf(plate).map((at) => {
    const stiffness = (1000 * sampleAt(plate.rigidity, at)) / referenceRigidity(plate) / unknowns;
    return { points: [at], weights: [1], stiffness };
  });
  const { matrix, ...numbering } = plateMatrix(plate, anchors);
  yield;
  const order = dissect(numbering.indices, plate.grid.size);
  yield;
  const tree = yield* buildAssemblyTree(graphOf(matrix), order);
  if (tree.entries > MOST_ENTRIES) throw tooLarge(plate);
  const scaled = scaleForCholesky(matrix);
  if (!scaled) throw tooIllConditioned();
  const { entries, flops, depth } = tree;
  const known = { matrix, scaled, symmetric: true, tree, entries, flops, depth, mostEntries: MOST_ENTRIES };
  let factor;
  try {
    factor = yield* factorise({ ...known, ordering: 'auto' });
  } catch (error) {
    throw error instanceof GridsolveError && error.code === 'invalid-input' ? tooIllConditioned() : error;
  }
  if (factor.kind !== 'cholesky') throw tooIllConditioned();
  const softest = matrix.diagonal.reduce((least, entry) => Math.min(least, entry));
  return factors.set(body, { ...numbering, factor, anchors, softest }).get(body)!;
}
