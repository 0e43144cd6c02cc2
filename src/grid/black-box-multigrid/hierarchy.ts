// Multigrid for any grid problem: the transfers follow the operator, and each coarse operator is the product PᵀAP.
import { bytesPerValue, padToFour, type Scope, type Vector } from '../../backend/backend.js';
import { Cycle } from '../../methods/multigrid/cycle.js';
import type { Hierarchy, MultigridSettings } from '../../methods/multigrid/hierarchy.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import type { Discretisation, Grid } from '../../discretisation/discretisation.js';
import type { VariableOperator } from '../variable-stencil/operator.js';
import { coarseMatrix } from './coarse-matrix.js';
import { chooseCoarsening, type Coarsening } from './coarsening.js';
import { createDirectSolve } from '../../methods/multigrid/coarsest-kernels.js';
import { linksOf, volumeOf, toSmallMatrix, type GridMatrix } from '../grid-matrix.js';
import { interpolationWeights } from './interpolation.js';
import { createLevel } from './legs.js';
import { isTiled } from '../variable-stencil/march.js';
import { findRepeats } from './repeats.js';
import { fuseSmallLevels } from './small-levels-kernels.js';
import type { StoredLevel, StoredMatrix } from './stored-level.js';

/** A grid of at most this many points is solved directly. */
const DIRECT_POINTS = 600;
/** Coarse grids merge good conductors that lie close together, so on a large grid with such contrast twice as many are. */
const STRONG_CONTRAST = 100;
/** The V-cycles that solve the coarsest grid where `levels` leaves it larger than that. */
const COARSEST_CYCLES = 4;

export function createBlackBoxHierarchy(
  operator: Pick<VariableOperator, 'scope' | 'precision' | 'vectors'>,
  problem: Discretisation,
  settings: MultigridSettings,
): Hierarchy {
  const { scope } = operator;
  const precision = innerPrecision(operator.precision);
  const { dimensions, size, pitch, length, periodic } = problem.grid;
  const { preSmooth = 1, postSmooth = 1, levels: most = Infinity } = settings;
  const jacobi = settings.smoother === 'jacobi';
  const jacobiOmega = (jacobi && settings.omega) || (2 * dimensions) / (2 * dimensions + 1);
  const redBlackOmega = settings.omega ?? (dimensions === 3 ? 1.15 : 1);
  const scratch = scope.vector(precision, length);

  const { conductance, leak } = problem.stencil();
  let matrix: GridMatrix = { size, pitch, links: linksOf(dimensions).slice(0, dimensions), conductance, leak };
  let coarsening: Coarsening | undefined;
  const stored: StoredLevel[] = [];
  const values: (Float64Array | Uint32Array)[][] = [];
  const directPoints = DIRECT_POINTS * (length > 2 ** 15 && problem.contrast() > STRONG_CONTRAST ? 2 : 1);
  while (matrix.leak.length > directPoints) {
    const finest = stored.length === 0;
    const vectors = finest ? nameVectors(operator.vectors) : upload(scope, precision, matrix, dimensions);
    // On a 9- or 27-point stencil, two Jacobi sweeps smooth as well as one of Gauss-Seidel, which takes 4 or 8 colours.
    const [omega, colours] = finest && !jacobi ? ([redBlackOmega, 2] as const) : ([jacobiOmega, 1] as const);
    const [pre, post] = [preSmooth, postSmooth].map((count) => (finest ? count : 2 * count));
    const oddRing = size.some((n, axis) => periodic[axis] && n % 2);
    const swept = colours === 2 && omega === 1 && pre === 1 && !oddRing;

    coarsening = chooseCoarsening(problem.grid, coarsening);
    const repeats = findRepeats(matrix, coarsening);
    const weights = interpolationWeights(matrix, coarsening, repeats);
    const words = new Uint32Array(weights.buffer);
    stored.push({
      matrix: { size: matrix.size, pitch: matrix.pitch, dimensions, vectors },
      coarsening,
      weights: scope.upload('u32', words),
      smoothing: { omega, colours, pre, post, swept },
    });
    values.push([...matrix.conductance, matrix.leak, words]);
    matrix = coarseMatrix(matrix, coarsening, weights, repeats);
  }

  const revisited = settings.cycle !== 'V' || most <= stored.length;
  const levels = stored.map((level) => createLevel(scope, precision, level, scratch, revisited));
  const solveDirectly = createDirectSolve(scope, precision, toSmallMatrix(matrix), scratch);
  if (isTiled(scope, dimensions)) {
    const [least, cycle] = most <= stored.length ? [most - 1, 'V' as const] : [0, settings.cycle];
    fuseSmallLevels(scope, levels, stored, solveDirectly.factor, Math.max(1, least), cycle)?.write(values);
  }
  values.length = 0;
  const below = levels.splice(most - 1);
  const lower = new Cycle({ levels: below, solveCoarsest: solveDirectly }, 'V');
  const cycles = below.length ? COARSEST_CYCLES : 1;
  return {
    precision,
    levels,
    solveCoarsest(r, e) {
      for (let cycle = 0; cycle < cycles; cycle++) lower.visit(0, r, e, cycle === 0);
    },
    symmetric: jacobi && preSmooth === postSmooth,
  };
}

/** The bytes of the largest buffer that the levels need: a level's weights, or its diagonal links. */
export function largestHierarchyBuffer(grid: Grid, precision: Precision): number {
  const diagonalBytes = (linksOf(grid.dimensions).length - grid.dimensions) * bytesPerValue(innerPrecision(precision));
  let largest = 0;
  let coarsening: Coarsening | undefined;
  for (let points = grid.length; points > DIRECT_POINTS;) {
    coarsening = chooseCoarsening(grid, coarsening);
    points = volumeOf(coarsening.coarseSize);
    const weightBytes = coarsening.slots * Uint16Array.BYTES_PER_ELEMENT;
    largest = Math.max(largest, padToFour(points) * Math.max(weightBytes, points > DIRECT_POINTS ? diagonalBytes : 0));
  }
  return largest;
}

function nameVectors({ conductance, leak }: { conductance: Vector[]; leak: Vector }): StoredMatrix['vectors'] {
  const [alongX, alongY, alongZ] = conductance;
  return { alongX, alongY, alongZ, leak };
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
