// Multigrid for any grid problem: the transfers follow the operator, and each coarse operator is the product PᵀAP.
import { bytesPerValue, padToFour } from '../../backend/backend.js';
import { Cycle } from '../../methods/multigrid/cycle.js';
import type { Hierarchy, MultigridSettings } from '../../methods/multigrid/hierarchy.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import type { Discretisation, Grid } from '../../discretisation/discretisation.js';
import type { VariableOperator } from '../variable-stencil/operator.js';
import { chooseCoarsening, type Coarsening } from './coarsening.js';
import { prepareFactorSolve } from '../../methods/multigrid/coarsest-kernels.js';
import { linksOf, volumeOf } from '../grid-matrix.js';
import { createLevel } from './legs.js';
import { isTiled } from '../variable-stencil/march.js';
import { createHostSetUp, DIRECT_POINTS } from './set-up.js';
import { fuseSmallLevels } from './small-levels-kernels.js';
import { lengthOf, nameVectors, type StoredLevel, type StoredMatrix } from './stored-level.js';

/** The V-cycles that solve the coarsest grid where `levels` leaves it larger than that. */
const COARSEST_CYCLES = 4;

export function createBlackBoxHierarchy(
  operator: Pick<VariableOperator, 'scope' | 'precision' | 'vectors'>,
  problem: Discretisation,
  settings: MultigridSettings,
  setUp = createHostSetUp(operator.scope, innerPrecision(operator.precision), problem),
): Hierarchy {
  const { scope } = operator;
  const precision = innerPrecision(operator.precision);
  const { dimensions, size, pitch, length, periodic } = problem.grid;
  const { preSmooth = 1, postSmooth = 1, levels: most = Infinity } = settings;
  const jacobi = settings.smoother === 'jacobi';
  const jacobiOmega = (jacobi && settings.omega) || (2 * dimensions) / (2 * dimensions + 1);
  const redBlackOmega = settings.omega ?? (dimensions === 3 ? 1.15 : 1);
  const scratch = scope.vector(precision, length);

  let matrix: StoredMatrix = { size, pitch, dimensions, vectors: nameVectors(operator.vectors) };
  let coarsening: Coarsening | undefined;
  const stored: StoredLevel[] = [];
  while (lengthOf(matrix) > setUp.directPoints) {
    const finest = stored.length === 0;
    // On a 9- or 27-point stencil, two Jacobi sweeps smooth as well as one of Gauss-Seidel, which takes 4 or 8 colours.
    const [omega, colours] = finest && !jacobi ? ([redBlackOmega, 2] as const) : ([jacobiOmega, 1] as const);
    const [pre, post] = [preSmooth, postSmooth].map((count) => (finest ? count : 2 * count));
    const oddRing = size.some((n, axis) => periodic[axis] && n % 2);
    const swept = colours === 2 && omega === 1 && pre === 1 && !oddRing;

    coarsening = chooseCoarsening(problem.grid, coarsening);
    const { weights, vectors } = setUp.coarsen(matrix, coarsening);
    stored.push({ matrix, coarsening, weights, smoothing: { omega, colours, pre, post, swept } });
    matrix = { size: coarsening.coarseSize, pitch: coarsening.coarseSize[0], dimensions, vectors };
  }

  const revisited = settings.cycle !== 'V' || most <= stored.length;
  const levels = stored.map((level) => createLevel(scope, precision, level, scratch, revisited));
  const factor = setUp.factor(matrix);
  const solveDirectly = prepareFactorSolve(scope, precision, factor, lengthOf(matrix), scratch);
  const [least, cycle] = most <= stored.length ? [most - 1, 'V' as const] : [0, settings.cycle];
  const fuses = isTiled(scope, dimensions);
  setUp.pack(fuses ? fuseSmallLevels(scope, levels, stored, factor, Math.max(1, least), cycle) : undefined);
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
