// How a hierarchy's levels get their values: on the host and at once, or by the kernels of rebuild-kernels.ts.
import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Discretisation } from '../../discretisation/discretisation.js';
import { inverseFactor } from '../../methods/multigrid/inverse-factor.js';
import { linksOf, toSmallMatrix, type GridMatrix } from '../grid-matrix.js';
import { coarseMatrix } from './coarse-matrix.js';
import type { Coarsening } from './coarsening.js';
import { interpolationWeights } from './interpolation.js';
import { findRepeats } from './repeats.js';
import type { fuseSmallLevels } from './small-levels-kernels.js';
import { nameVectors, type StoredMatrix } from './stored-level.js';

/** A grid of at most this many points is solved directly. */
export const DIRECT_POINTS = 600;
/** Coarse grids merge good conductors that lie close together, so on a large grid with such contrast twice as many are. */
const STRONG_CONTRAST = 100;

/** Its methods are called in this order, the first one once for each level. */
export interface SetUp {
  directPoints: number;
  /** The interpolation and the next matrix. That needs no vectors if it is the coarsest. */
  coarsen(fine: StoredMatrix, coarsening: Coarsening): { weights: Vector; vectors: StoredMatrix['vectors'] };
  /** See inverse-factor.ts. */
  factor(coarsest: StoredMatrix): Vector;
  /** Fills the copy that the small levels share, if there is one. */
  pack(copy: ReturnType<typeof fuseSmallLevels>): void;
}

export function createHostSetUp(scope: Scope, precision: Precision, problem: Discretisation): SetUp {
  const { dimensions, size, pitch, length } = problem.grid;
  const { conductance, leak } = problem.stencil();
  let matrix: GridMatrix = { size, pitch, links: linksOf(dimensions).slice(0, dimensions), conductance, leak };
  const values: (Float64Array | Uint32Array)[][] = [];
  const directPoints = DIRECT_POINTS * (length > 2 ** 15 && problem.contrast() > STRONG_CONTRAST ? 2 : 1);
  return {
    directPoints,
    coarsen(_, coarsening) {
      const repeats = findRepeats(matrix, coarsening);
      const weights = interpolationWeights(matrix, coarsening, repeats);
      const words = new Uint32Array(weights.buffer);
      values.push([...matrix.conductance, matrix.leak, words]);
      matrix = coarseMatrix(matrix, coarsening, weights, repeats);
      const vectors = matrix.leak.length > directPoints ? upload(scope, precision, matrix, dimensions) : {};
      return { weights: scope.upload('u32', words), vectors };
    },
    factor: () => scope.upload(precision, inverseFactor(toSmallMatrix(matrix))),
    pack(copy) {
      copy?.write(values);
      values.length = 0;
    },
  };
}

function upload(scope: Scope, precision: Precision, matrix: GridMatrix, dimensions: number): StoredMatrix['vectors'] {
  const { length } = matrix.leak;
  const [leak, ...conductance] = [matrix.leak, ...matrix.conductance.slice(0, dimensions)].map((values) =>
    scope.upload(precision, values),
  );
  const rest = matrix.conductance.slice(dimensions);
  const diagonals = rest.length ? scope.vector(precision, rest.length * length) : undefined;
  rest.forEach((values, n) => scope.backend.write(diagonals!, values, n * length));
  return { ...nameVectors({ conductance, leak }), diagonals };
}
