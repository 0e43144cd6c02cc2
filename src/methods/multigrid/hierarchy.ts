// The grids of a multigrid cycle. A level's equation is A·e = r, in the inner precision.
import type { Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Lane } from '../../vectors/lane.js';

export interface MultigridOptions {
  /** `'V'` by default. `'full'` is one full-multigrid pass, then V-cycles. */
  cycle?: 'V' | 'W' | 'F' | 'full';
  /** Sweeps before the coarse correction. The default suits the smoother and the problem. */
  preSmooth?: number;
  /** Sweeps after it. */
  postSmooth?: number;
  /** Red-black `'gauss-seidel'` by default. */
  smoother?: 'gauss-seidel' | 'jacobi';
  /** The smoother's weight; the default suits the smoother and the problem. */
  omega?: number;
  /** The most grids in a cycle, the finest included. A coarsest grid that is still large is solved iteratively. */
  levels?: number;
}

/** Checked options. A hierarchy chooses what is left undefined. */
export interface MultigridSettings extends MultigridOptions {
  cycle: NonNullable<MultigridOptions['cycle']>;
  smoother: NonNullable<MultigridOptions['smoother']>;
  /** Whether the pass of cycle `'full'` is made only at a cold start, and a fixed count of iterations is plain V-cycles. */
  fullIfCold?: boolean;
}

export interface Legs {
  /** Smooths e, taken as 0 if `fresh`, and restricts its residual into coarseR. A coarse grid's last visit may change r. */
  descend(r: Vector, e: Vector, fresh: boolean): void;
  /** Adds the prolonged coarseE to what `descend` began, and smooths. */
  ascend(r: Vector, e: Vector, fresh: boolean): void;
}

/** A grid with its smoother, and its transfers to the next coarser grid. */
export interface Level extends Legs {
  /** The next grid's right-hand side and correction. */
  coarseR: Vector;
  coarseE: Vector;
  /** For the first visit of a full-multigrid pass: an interpolation good enough to need no smoothing. */
  nested?: Legs;
  /** All of `Cycle.visit` at once, for this level and those below it. */
  visit?(r: Vector, e: Vector, fresh: boolean, shape: MultigridSettings['cycle']): void;
}

/** The finest level of a cycle that adds its result to lane.x, and raises peaks[STEP], with no vector in between. */
export interface AccumulatingLevel {
  /** May overwrite r. */
  descend(r: Vector, lane: Lane): void;
  ascend(r: Vector, lane: Lane): void;
  nested?: AccumulatingLevel;
  /** As `nested`, for a lane just loaded: where there was no guess it reads lane.b in place of r, and does not read x. */
  opening?: AccumulatingLevel;
}

/** The factor by which a good cycle shrinks the error. None is assumed to do better. */
export const CYCLE_CONTRACTION = 0.15;

export interface Hierarchy {
  precision: Precision;
  /** Finest first. The coarsest grid is not among them, so a small problem has none. */
  levels: Level[];
  /** e = A⁻¹·r on the coarsest grid, or nearly. One that cycles on grids of its own does so in this `shape`. */
  solveCoarsest(r: Vector, e: Vector, shape?: MultigridSettings['cycle']): void;
  /** Whether a V-cycle is a symmetric operator. */
  symmetric: boolean;
  /** As a Preconditioner's, where theory or a probe gives it. */
  contraction?: number;
  /** A safe count of cycles that gain one digit, where it is known to be below 5. */
  cyclesPerDigit?: number;
  /** In place of levels[0]'s `descend` and `ascend`, where the hierarchy was built to accumulate. */
  accumulating?: AccumulatingLevel;
}
