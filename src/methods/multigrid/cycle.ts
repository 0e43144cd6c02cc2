// V, W and F cycles, over any hierarchy. A full-multigrid pass is the shape 'full' and then a V-cycle: it solves on the
// coarsest grid first, and improves the interpolation to each finer one by a V-cycle.
import type { Vector } from '../../backend/backend.js';
import type { Hierarchy, MultigridSettings } from './hierarchy.js';

type Shape = MultigridSettings['cycle'];
type Grids = Pick<Hierarchy, 'levels' | 'solveCoarsest'>;

export class Cycle {
  readonly #hierarchy: Grids;
  readonly #shape: Shape;

  constructor(hierarchy: Grids, cycle: Shape) {
    this.#hierarchy = hierarchy;
    this.#shape = cycle === 'full' ? 'V' : cycle;
  }

  /** e ≈ A⁻¹·r on the grid at `depth`, starting from e unless `fresh`. */
  visit(depth: number, r: Vector, e: Vector, fresh = true, shape = this.#shape): void {
    const level = this.#hierarchy.levels[depth];
    if (!level) return this.#hierarchy.solveCoarsest(r, e, shape);
    if (level.visit) return level.visit(r, e, fresh, shape);
    const legs = (shape === 'full' && level.nested) || level;
    legs.descend(r, e, fresh);
    this.solveBelow(depth, shape);
    legs.ascend(r, e, fresh);
  }

  /** The coarse correction of the level at `depth`: from its coarseR into its coarseE. */
  solveBelow(depth: number, shape = this.#shape): void {
    const { levels } = this.#hierarchy;
    const { coarseR, coarseE } = levels[depth];
    this.visit(depth + 1, coarseR, coarseE, true, shape);
    if (shape === 'V' || depth + 1 === levels.length || !this.#worthRevisiting(depth, shape)) return;
    this.visit(depth + 1, coarseR, coarseE, false, shape === 'W' ? 'W' : 'V');
  }

  #worthRevisiting(depth: number, shape: Shape): boolean {
    const { levels } = this.#hierarchy;
    // Three cycles on finer grids leave no trace of a cubic interpolation that went without one.
    if (shape === 'full') return !levels[depth].nested || depth < 2 || depth % 2 === 1;
    // Where grids only halve, as in 1D, a second visit to each would cost a factor of log n: every other one gets it.
    return depth % 2 === 0 || levels[depth - 1].coarseR.length > 2.5 * levels[depth].coarseR.length;
  }
}
