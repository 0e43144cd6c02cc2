// The work that `tuning: 'measure'` times. Its vectors stay 0: no kernel's time depends on the values.
import { padToFour, type Scope } from '../backend/backend.js';
import type { Multigrid } from '../backend/tuning.js';
import { resolveGrid } from '../discretisation/grid.js';
import type { Grid } from '../discretisation/discretisation.js';
import { chooseCoarsening } from '../grid/black-box-multigrid/coarsening.js';
import { createLevel } from '../grid/black-box-multigrid/legs.js';
import type { BoxGrid } from '../grid/constant-stencil/box-grid.js';
import { createGeometricHierarchy } from '../grid/geometric-multigrid/hierarchy.js';
import { volumeOf } from '../grid/grid-matrix.js';
import { Cycle } from '../methods/multigrid/cycle.js';
import { prepareDot } from '../vectors/reduction-kernels.js';

/** Sizes that fill a real GPU. */
const PLANE = [1025, 1025];
const SPACE = [97, 97, 97];
const SUMMED = 2 ** 20;

export function sampleSum(scope: Scope): () => void {
  const values = scope.vector('f32', SUMMED);
  const { run } = prepareDot(scope, 'f32', SUMMED);
  return () => run(values, values);
}

export function sampleCycle(scope: Scope, cycle: Multigrid): () => void {
  const grid = resolveGrid({ size: cycle.endsWith('2d') ? PLANE : SPACE });
  return (cycle.startsWith('constant') ? constantCycle : variableLegs)(scope, grid);
}

function constantCycle(scope: Scope, { size, dimensions, length }: Grid): () => void {
  const box = { size, gap: [1, 1, 1], conductance: [1, 1, dimensions - 2], reaction: 0, unit: true } satisfies BoxGrid;
  const hierarchy = createGeometricHierarchy(scope, box, 'f32', { cycle: 'V', smoother: 'gauss-seidel' }, false);
  const cycle = new Cycle(hierarchy, 'V');
  const [r, e] = [0, 1].map(() => scope.vector('f32', length));
  return () => cycle.visit(0, r, e);
}

/** The finest level alone, which needs no set-up on the host. */
function variableLegs(scope: Scope, grid: Grid): () => void {
  const { size, pitch, dimensions, length } = grid;
  const [r, e, scratch, leak, alongX, alongY, alongZ] = Array.from({ length: 4 + dimensions }, () =>
    scope.vector('f32', length),
  );
  const coarsening = chooseCoarsening(grid);
  const stored = {
    matrix: { size, pitch, dimensions, vectors: { alongX, alongY, alongZ, leak } },
    coarsening,
    weights: scope.vector('u32', (padToFour(volumeOf(coarsening.coarseSize)) * coarsening.slots) / 2),
    smoothing: { omega: dimensions === 3 ? 1.15 : 1, colours: 2, pre: 1, post: 1, swept: dimensions === 2 } as const,
  };
  const { descend, ascend } = createLevel(scope, 'f32', stored, scratch, false);
  return () => (descend(r, e, true), ascend(r, e, true));
}
