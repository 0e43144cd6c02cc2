import type { Precision } from '../base/precision.js';
import type { FactorProgress } from '../direct/progress.js';
import type { Field, GridOptions, ProblemChanges } from '../discretisation/types.js';
import type { Solver } from '../solver/types.js';

/**
 * A clamped edge has no deflection and no slope, and a simply supported one no deflection and no moment. A free edge
 * has no moment and no shear. A guided one has no slope and no shear, as on a line of symmetry.
 */
export type Edge = 'clamped' | 'simply-supported' | 'free' | 'guided';

/** A column, anywhere on the plate. */
export interface Support {
  x: number;
  y: number;
  /** Force per deflection, above 0. Without it the column is rigid. */
  stiffness?: number;
}

/** A thin (Kirchhoff) plate. With a uniform rigidity its equation is D·∇⁴w + s·w = q. */
export interface PlateProblem {
  /** A 2D node grid. */
  grid: GridOptions;
  /** One kind for all four edges, or one for each. */
  edges: Edge | { xMin: Edge; xMax: Edge; yMin: Edge; yMax: Edge };
  /** D, with a Poisson ratio of 0.3; or the material, which gives D = E·t³ / (12·(1 − ν²)). */
  rigidity: Field | { youngsModulus: number; poissonRatio: number; thickness: Field };
  supports?: readonly Support[];
  /** Points held at w = 0. */
  pinned?: Field;
  /** Points held at w = 0 with no slope. */
  clamped?: Field;
  /** Points left out, with free edges round them. w = 0 there. */
  cutout?: Field;
  /** s ≥ 0, the pressure per deflection of an elastic bed; 0 by default. */
  foundation?: Field;
}

/** What `update` may replace. An optional key given as `undefined` returns to its default. */
export type PlateChanges = Partial<Omit<PlateProblem, 'grid'>>;

export interface PlateOptions {
  /** `'f32'` by default. Moments on more than about 500 points a side need `'df64'`, and shears on more than 50. */
  precision?: Precision;
  /** Aborts the creation, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Follows the creation's factorisation, if there is one. */
  onProgress?: (progress: FactorProgress) => void;
}

/** Moments per unit length at every grid point: `Float32Array`s in f32, and otherwise `Float64Array`s. */
export interface Moments {
  /** −D·(w_xx + ν·w_yy) */
  xx: Float32Array | Float64Array;
  /** −D·(w_yy + ν·w_xx) */
  yy: Float32Array | Float64Array;
  /** −D·(1 − ν)·w_xy */
  xy: Float32Array | Float64Array;
}

/** Shear forces per unit length at every grid point, in arrays like those of `Moments`. */
export interface Shears {
  /** ∂xx/∂x + ∂xy/∂y */
  x: Float32Array | Float64Array;
  /** ∂xy/∂x + ∂yy/∂y */
  y: Float32Array | Float64Array;
}

/** What holds a plate up. Forces are positive against the load, and arrays over the grid are like those of `Moments`. */
export interface Reactions {
  /** The force on each column, in the order given. */
  supports: number[];
  /** The force, not the pressure, at each held point; 0 elsewhere. */
  field: Float32Array | Float64Array;
  /** The couples at clamped and guided points. `x` adds to Σ force·x, and `y` to Σ force·y. */
  couples: { x: Float32Array | Float64Array; y: Float32Array | Float64Array };
}

/** A prepared plate. The right-hand side is the pressure q, and the solution the deflection w, positive along q. */
export interface PlateSolver extends Solver {
  /** The bending and twisting moments of a deflection. */
  moments(solution: ArrayLike<number> | GPUBuffer): Promise<Moments>;
  /** The shear forces of a deflection. */
  shears(solution: ArrayLike<number> | GPUBuffer): Promise<Shears>;
  /** The forces on the columns and held points. `load` is the pressure that gave this solution. */
  reactions(solution: ArrayLike<number> | GPUBuffer, load: Field | GPUBuffer): Promise<Reactions>;
  /**
   * Replaces parts of the plate; `supports` alone costs no factorisation. Submit recorded work first. A refused update
   * changes nothing, and the keys of a grid problem are refused.
   */
  update(changes: PlateChanges | ProblemChanges): Promise<void>;
}
