// What is stepped in time, be it a grid problem or a plate. In padded vectors, with w the share of a cell that a point
// has, heat is  w·capacity / unit · u̇ + S·u = w·f / unit + lift,  and a wave likewise.
import type { Scope, Vector } from '../backend/backend.js';
import type { Entries } from '../base/arrays.js';
import type { Precision } from '../base/precision.js';
import type { Description } from '../discretisation/description.js';
import type { Grid } from '../discretisation/discretisation.js';
import type { Samples } from '../discretisation/field.js';
import type { Fields } from '../grid/live/fields.js';
import type { Operator, ResidualOperator } from '../methods/operator.js';
import type { Blueprint, Layout, System } from '../solver/system.js';

/** A share of a quantity's value at one moment of a step. */
export interface Term {
  /** 0 at the step's start, and 1 at its end. */
  at: number;
  weight: number;
  /** Of the boundary, only the sides that are normal to this axis. */
  axis?: number;
}

/** S on a backend. w is weights / layout.rowScale. */
export interface Body {
  layout: Layout;
  /** Stencil.weights. */
  weights?: Float64Array;
  operator: ResidualOperator & Partial<Pick<Operator, 'jacobi'>>;
  /** Of a body on columns, which only waves step: puts a vector into the space that they leave. */
  project?(v: Vector): void;
  constrain?: System['constrain'];
  /** Of a problem with fields in the caller's buffers. */
  fields?: Fields;
}

export interface Medium {
  grid: Grid;
  unit: number;
  /** Of a grid problem. If it has fields in the caller's buffers, this is a stand-in for `live`. */
  description?: Description;
  live?: Description;
  /** `delivered` is the precision of those buffers. */
  build(scope: Scope, precision: Precision, delivered: Precision): Body;
  /** The problem whose operator is A + shift, in the layout of `build`. The shift is in the caller's units. */
  shifted(shift: Samples, precision: Precision): Blueprint;
  /** Of a problem with shapes: see massless.ts. */
  compliance?(): Float64Array | undefined;
  /** The name of a boundary value that may depend on the time, if there is one. */
  varying?: string;
  /** For the sum of these terms of the boundary's values. `timeAt` turns their moments into times. */
  boundary(terms: Term[], timeAt: (at: number) => number): { lift: Entries; held: Entries };
  /** The most entries that those can have, whatever the values. */
  room(): { lift: number; held: number };
  /** With `valuesAlone`, S is as it was. */
  revise(changes: unknown, time: number): { medium: Medium; valuesAlone: boolean };
}
