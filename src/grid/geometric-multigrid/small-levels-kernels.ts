// The coarse correction on all the small grids, as one dispatch. The CPU runs the separate steps instead.
import shader from '../../../shaders/grid/geometric-multigrid/small-levels.wgsl';
import type { Scope, Vector } from '../../backend/backend.js';
import { defineKernel } from '../../backend/kernel.js';
import { Cycle } from '../../methods/multigrid/cycle.js';
import type { Hierarchy, Level, MultigridSettings } from '../../methods/multigrid/hierarchy.js';
import { coarsen, lengthOf, unknownsOf, type BoxGrid, type Coarsening } from '../constant-stencil/box-grid.js';
import { coarsestRelaxation, inverseOf } from './coarsest.js';
import { isTiled, lanesOf, levelRecord } from './tiled-shape.js';
import type { Smoothing } from './smoother.js';

type Shape = MultigridSettings['cycle'];

const smallLevelsKernel = defineKernel<
  'levels' | 'steps' | 'inverse' | 'r' | 'e',
  { LANES: number; CELLS: number; THREE_D: boolean }
>({ shader });

/** As in the shader. */
const [RED, BLACK, CLEAR, RESTRICT, PROLONG, INTERPOLATE, INVERT] = [0, 1, 2, 3, 4, 5, 6];

/** One workgroup would take longer over a larger grid than two more dispatches do. */
const MOST_UNKNOWNS = 4096;

/** A dispatch cannot be split between submits, so it must not be given endless sweeps. */
const MOST_SWEEPS = 64;

const cellsOf = ({ backend }: Scope) => Math.floor(backend.workgroup.bytes / 4);

/** The first level whose coarse grid is small, and leaves room in workgroup memory for those below it; or −1. */
export function levelAboveSmall(scope: Scope, grid: BoxGrid, coarsenings: Coarsening[], smoothing: Smoothing): number {
  if (!isTiled(scope, grid, smoothing) || smoothing.preSmooth + smoothing.postSmooth > MOST_SWEEPS) return -1;
  const cellsBelow = (depth: number) =>
    coarsenings.slice(depth + 1).reduce((sum, { coarse }) => sum + 2 * lengthOf(coarse), 0);
  return coarsenings.findIndex(
    ({ coarse }, depth) => unknownsOf(coarse) <= MOST_UNKNOWNS && cellsBelow(depth) <= cellsOf(scope),
  );
}

/** The steps of `Cycle.solveBelow(above, shape)`, found by running it on levels that only take note. */
function listSteps(coarsenings: Coarsening[], above: number, smoothing: Smoothing, sweeps: number, shape: Shape) {
  const steps: number[] = [];
  const note = (depth: number, ...taken: number[]) =>
    steps.push(...taken.map((step) => 8 * (depth - above - 1) + step));
  const smooth = (depth: number, count: number) => {
    for (let n = 0; n < count; n++) note(depth, RED, BLACK);
  };
  const levels = coarsenings.map(({ coarse }, depth): Level => {
    const vector: Vector = { format: 'f32', length: lengthOf(coarse) };
    return {
      coarseR: vector,
      coarseE: vector,
      descend(_r, _e, fresh) {
        if (fresh) note(depth, CLEAR);
        smooth(depth, smoothing.preSmooth);
        note(depth, RESTRICT);
      },
      ascend() {
        note(depth, PROLONG);
        smooth(depth, smoothing.postSmooth);
      },
      nested: { descend: () => note(depth, CLEAR, RESTRICT), ascend: () => note(depth, INTERPOLATE) },
    };
  });
  const solveCoarsest = () => {
    note(levels.length, sweeps ? CLEAR : INVERT);
    smooth(levels.length, sweeps);
  };
  new Cycle({ levels, solveCoarsest }, shape).solveBelow(above, shape);
  return [steps.length, ...steps];
}

/** Stands in for the coarsest grid of a hierarchy that ends with the level `above`. */
export function prepareSmallLevels(
  scope: Scope,
  coarsenings: Coarsening[],
  above: number,
  smoothing: Smoothing,
  cycle: Shape,
): Hierarchy['solveCoarsest'] {
  const coarsest = coarsenings.at(-1)!.coarse;
  const { sweeps, omega } = coarsestRelaxation(coarsest);
  // Nothing reads the coarsest grid's own coarsening.
  const small = [...coarsenings.slice(above + 1), coarsen(coarsest)];
  const homes = [-1, -1];
  let used = 0;
  for (const { fine } of small.slice(1)) {
    homes.push(used, used + lengthOf(fine));
    used += 2 * lengthOf(fine);
  }
  const records = small.flatMap((coarsening, n) =>
    levelRecord(coarsening, coarsening.fine === coarsest ? omega : smoothing.omega, homes.slice(2 * n, 2 * n + 4)),
  );
  const levels = scope.upload('u32', records);
  const inverse = sweeps ? undefined : scope.upload('f32', inverseOf(coarsest));
  const LANES = lanesOf(scope, 256);
  // In powers of two, so that grids share pipelines.
  const CELLS = Math.min(cellsOf(scope), 2 ** Math.ceil(Math.log2(Math.max(1024, used))));
  const params = { threads: LANES, LANES, CELLS, THREE_D: coarsest.size[2] > 1 };
  const prepare = (shape: Shape) => {
    const list = listSteps(coarsenings, above, smoothing, sweeps, shape);
    const steps = scope.upload('u32', list);
    const depth = list.length * Math.ceil(unknownsOf(small[0].fine) / LANES);
    const launch = scope.kernel({ ...smallLevelsKernel, depth }, 'f32', params);
    return (r: Vector, e: Vector) => launch({ levels, steps, inverse, r, e });
  };
  const plain = prepare('V');
  const shaped = cycle === 'V' ? plain : prepare(cycle);
  return (r, e, shape) => (shape === 'V' ? plain : shaped)(r, e);
}
