import type { Precision } from '../base/precision.js';
import type { GridOptions } from '../discretisation/types.js';
import type { Solver } from '../solver/types.js';

/** Both kinds hold w = 0. A clamped edge has no slope either; a simply supported one has no bending moment. */
export type Edge = 'clamped' | 'simply-supported';

/** The equation D·∇⁴w = q on a rectangle. */
export interface PlateProblem {
  /** A 2D node grid. */
  grid: GridOptions;
  /** One kind for all four edges, or one for each. */
  edges: Edge | { xMin: Edge; xMax: Edge; yMin: Edge; yMax: Edge };
  /** D, with a Poisson ratio of 0.3; or the material, which gives D = E·t³ / (12·(1 − ν²)). */
  rigidity: number | { youngsModulus: number; poissonRatio: number; thickness: number };
}

export interface PlateOptions {
  /** `'f32'` by default. Moments on more than about 500 points a side need `'df64'`. */
  precision?: Precision;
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

/** A prepared plate. The right-hand side is the pressure q, and the solution the deflection w, positive along q. */
export interface PlateSolver extends Solver {
  /** The bending and twisting moments of a deflection, by central differences over the mirrored ghost points. */
  moments(solution: ArrayLike<number> | GPUBuffer): Promise<Moments>;
}
