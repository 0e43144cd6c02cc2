// A grid problem as numbers: the symmetric system S·u = w·f / unit + lift, over the unknowns.
//
//   (S·u)ᵢ = Σ conductance·(uᵢ − uₙ) + leakᵢ·uᵢ,  summed over the neighbours that are unknowns
//
// A row is the grid equation times w / unit, where w is ½ for each Neumann or Robin side that a node lies on.
// Shapes and cylindrical grids multiply w by Stencil.weights.
// Arrays in the padded layout hold point (i, j, k) at i + pitch·(j + ny·k), and 0 wherever there is no unknown.
import type { Entries, Triple } from '../base/arrays.js';
import type { Cuts } from './shapes/types.js';
import type { Condition } from './types.js';

/** An axis that the problem does not have has one point, and a spacing of 1. */
export interface Grid {
  dimensions: 1 | 2 | 3;
  size: Triple;
  spacing: Triple;
  /** The position of point (0, 0, 0). */
  origin: Triple;
  /** The positions of the lower and the upper side of each of the problem's axes. */
  domain: [number, number][];
  centering: 'node' | 'cell';
  periodic: [boolean, boolean, boolean];
  cylindrical: boolean;
  /** nx·ny·nz: the length of the caller's arrays. */
  points: number;
  /** nx rounded up to a multiple of four. */
  pitch: number;
  /** pitch·ny·nz: the length of an array in the padded layout. */
  length: number;
}

/** The operator point by point, in the padded layout. */
export interface Stencil {
  /**
   * For each of the problem's axes, between a point and the next one along it; the last point of a periodic axis is
   * linked to the first. It is 0 unless both are unknowns, and different ones.
   */
  conductance: Float64Array[];
  /** Reaction, Robin sides, and the conductance to held points and Dirichlet faces. */
  leak: Float64Array;
  /** 1 / w at an unknown, and 0 elsewhere. */
  rowScale: Uint8Array;
  /** With shapes or on a cylindrical grid, an unknown's volume is weights / rowScale. It is 0 inside a body. */
  weights?: Float64Array;
  /** The floating bodies. Each is one unknown, which all its points share, so the links between them carry nothing. */
  ties?: SingularRegions;
  /** With shapes: what stands in for the largest row sum when rounding is judged. A few short links do not set that. */
  norm?: number;
}

/** The w of the unknown at a padded index. */
export const volumeAt = ({ rowScale, weights }: Stencil, at: number) => (weights?.[at] ?? 1) / rowScale[at];

/** The connected regions of unknowns in which nothing leaks. */
export interface SingularRegions {
  count: number;
  /** In the padded layout: a point's region from 1, or 0 for none. Empty when `count` is 0. */
  labels: Uint32Array;
}

/** Constant k and c with no masks, divided by `unit`: k/h² for each axis (0 for one that is missing), and c. */
export interface Box {
  conductance: Triple;
  reaction: number;
}

/** The values on the sides, and at the fixed points. */
export interface GivenValues {
  sides: { value: number | Float64Array }[];
  fixed?: { value: number | Float64Array };
  shapes?: { values: { value: number | Float64Array; inside: number | Float64Array }[] };
}

export interface HeldValues {
  /** What held values and boundary fluxes add to the right-hand side, by padded index, each index once. */
  lift: Entries;
  /** The boundary fluxes' share of `lift`, by magnitude. */
  fluxes: Entries;
  /** The nonzero held values, and the zeros that hide ghosts, by the caller's index. */
  held: Entries;
}

export interface Discretisation extends HeldValues {
  grid: Grid;
  /** The kind of the lower and the upper side of each of the problem's axes. */
  sides: [Condition['type'], Condition['type']][];
  unknowns: number;
  cuts?: Cuts;
  /** Brings the largest conductance or reaction between 1 and 2. It is a power of two, so f / unit is exact. */
  unit: number;
  /** Present where k and c were given as numbers, and neither `fixed` nor `solid` was given. */
  box?: Box;
  /** Where there is no `box`: the feature in the way, as a noun phrase for messages. */
  irregularity?: string;
  /** The largest k over the smallest. */
  contrast(): number;
  /** The mean k over the smallest: how much weaker than `nearestBox` the problem may be. */
  weakness(): number;
  /** The same with k and c replaced by typical values and the masks left out, for preconditioning. */
  nearestBox(): Box;
  /** A box on a 2D or 3D node grid with Dirichlet sides only. Its solver never asks for `stencil` or `regions`. */
  constantStencil: boolean;
  /** A Dirichlet side and no `solid`: no region is singular, whatever the values of the fields. */
  grounded: boolean;
  /** The most entries that `lift` and `held` can have, whatever the values. */
  room(): { lift: number; held: number };
  /** The same operator with the values of another description. It makes no pass over the grid. */
  withValues(values: GivenValues): Discretisation;
  /** Computed on first use. */
  stencil(): Stencil;
  regions(): SingularRegions;
}
