// How shapes cut a grid. It is geometry alone: materials and boundary values come later.
import type { Triple } from '../../base/arrays.js';
import type { Shape } from '../types.js';

export type ShapeType = Shape['condition']['type'];

/** A field between the grid's points. */
export type Continuous = (position: Triple) => number;

export interface Body {
  /** As the caller spells it. */
  name: string;
  type: ShapeType;
  /** Its `distance`. */
  level: Continuous;
}

/** Whether a body holds its surface at a value. Such a body shortens links; another kind narrows their faces. */
export const conducts = (type: ShapeType) => type === 'dirichlet' || type === 'floating';

/** What a point is to the scheme. A ghost is a hidden unknown just inside a Neumann or Robin body. */
export const OUTSIDE = 0;
export const GHOST = 1;
export const FLOATING = 2;
export const HELD = 3;
export const DRY = 4;

/** A place on a shape's surface at which its condition is sampled: `Cuts.sites[shape][site]`. */
export interface Site {
  shape: number;
  site: number;
}

/** A face of a cut cell, and the link through it. */
export interface Face {
  /** The share of it that lies in no Neumann or Robin body. */
  aperture: number;
  /** In spacings: how far the link runs between the point, or its own body, and the next point, side or conductor. */
  length: number;
  /** Where the link meets a conductor. */
  end?: Site;
}

/** A shape's surface within one cell. */
export interface Patch extends Site {
  /** Over the whole cell's volume. */
  area: number;
  /** The distance from the point to the surface, along its normal. It is negative inside the body. */
  depth: number;
}

/** The control volume of a point near a surface. */
export interface CutCell {
  /** In the order of SIDE_NAMES. */
  faces: Face[];
  patches: Patch[];
  /** The share of it that lies in no body, and the share whose sources and mass the scheme counts. */
  wet: number;
  mass: number;
  /** The point outside all bodies that takes over those shares, and lends its materials: itself, or a near one if any. */
  donor?: number;
}

/** What tells whether a grid resolves its shapes. The counts of its windows add up. */
export interface Census {
  /** Whether any point lies in no shape. */
  open: boolean;
  /** For each shape: the points inside it, its area, and that in cells which hold opposite faces of it. */
  shapes: { inside: number; area: number; thin: number }[];
}

/** Points are given by the caller's index. */
export interface Cuts {
  bodies: Body[];
  /** For each point, 1 + the last shape that it lies in, or 0. A point on a conductor's surface lies in it. */
  owner: Uint16Array;
  role: Uint8Array;
  cells: Map<number, CutCell>;
  sites: Triple[][];
  census: Census;
}
