// What a kind of problem (grid, plate, sparse matrix) hands to createSolver.
import type { Scope, Vector } from '../backend/backend.js';
import type { Entries, Triple } from '../base/arrays.js';
import type { Method } from '../methods/method.js';
import type { Conditioning } from '../stopping/estimate.js';
import type { State } from '../stopping/state.js';
import type { Lane } from '../vectors/lane.js';
import type { Precision } from '../base/precision.js';
import type { Gradient } from './types.js';

/** How the caller's dense arrays map to the solver's vectors, whose rows are padded to `pitch` values. */
export interface Layout {
  size: Triple;
  pitch: number;
  /** Points at each end of each axis that are no unknowns. */
  margin: Triple;
  /** In place of margins: Stencil.rowScale, packed four bytes to a u32. The right-hand side is divided by it. */
  rowScale?: Vector;
  /** For a matrix that is not square: the values in the caller's arrays. `size[0]` is the larger of the two. */
  counts?: { rhs: number; solution: number };
}

/** The constants that an operator maps to 0. */
export interface NullSpace {
  /** Whether there are any. If not, the other members launch nothing. */
  singular: boolean;
  /** Takes from lane.b what no solution can balance, and reports it in the state's shiftHigh and shiftLow. */
  shiftRhs(lane: Lane): void;
  /** Gives each region of x zero volume-weighted mean. */
  removeMean(x: Vector): void;
  /** Takes from a residual the part that rounding has put outside the operator's range. */
  project(r: Vector): void;
}

/** What the host has read of one version of a live problem. */
export interface Seen {
  /** The updates that have run. */
  version: number;
  /** The problem's unit is System.unit times 2 to this power. */
  unitExponent: number;
  /** False if the NullSpace is empty at present. */
  singular: boolean;
  /** Whether the probe has run, and whether any held value is not 0. */
  probed: boolean;
  holds: boolean;
  /** What is wrong with a field. */
  fault?: string;
  /** What src/solver/live.ts has since found out. */
  certified?: boolean;
  held?: Entries;
  frozen?: Blueprint;
}

/** A problem that kernels make from the caller's buffers. Its system has no `lift` or `held` on the host. */
export interface Live {
  /** Records the reading of the buffers, and all that follows from them. `updates` counts its calls. */
  update(): void;
  updates: number;
  /** The request with the present unit and lift. If a field is invalid, the load that follows finds its input not finite. */
  amend(request: Vector, lane: Lane, bare: boolean): Vector;
  addLift(lane: Lane): void;
  putHeld(output: Vector): void;
  /** Records a probe of the cycle, which runs only if the problem is new to it. It uses the method's scratch. */
  probe(): void;
  /** Records the rewriting of Assessment.known. */
  certify(known: Vector): void;
  look(): Promise<Seen>;
  heldValues(): Promise<Entries>;
  /** The present problem, read back, by the same method. */
  freeze(): Promise<Blueprint>;
  /** Kept by src/solver/live.ts. */
  seen?: Seen;
  looking?: Promise<void>;
  probedAt?: number;
}

/** The vectors' system is S·x = f / unit + lift, and the caller's residual is unit times its residual. */
export interface System {
  layout: Layout;
  unit: number;
  /** By padded index. */
  lift?: Entries;
  /** The nonzero values at points that are no unknowns, by dense index. */
  held?: Entries;
  /** The most entries that a `refit` may give those two. */
  room?: { lift: number; held: number };
  live?: Live;
  nullSpace?: NullSpace;
  /** With `layout.counts`: extends the shorter of the caller's vectors with zeros. */
  pad?(given: { rhs: Vector; guess?: Vector }): { rhs: Vector; guess?: Vector };
  /** For rows with weights of their own: applies those to a freshly loaded b, and completes x. A bare load skips it. */
  weigh?(lane: Pick<Lane, 'b' | 'x'>): void;
  /** For a system with constraints: brings a freshly loaded b and x into the space that they leave. */
  constrain?(lane: Pick<Lane, 'b' | 'x'>): void;
  method: Method;
  /** Where a small residual would not show that a guess is right. Every solve then starts from 0. */
  ignoresGuess?: boolean;
  /** Without it, `errorEstimate` is Infinity and the stop rule alone gives the status. */
  conditioning?: Conditioning;
}

/** What it takes to measure a solution's error against the caller's own data. Arrays are dense, in the caller's units. */
export interface Exact {
  /** f − A·u, with errors far below f64's rounding of its terms. */
  residual(rhs: ArrayLike<number>, solution: ArrayLike<number>): Float64Array;
  /** The magnitudes of the terms of `residual` that have been rounded to f64, if there are any. */
  roundedSources(solution: ArrayLike<number>): Float64Array | undefined;
  /** The same problem by a method that is trusted, to stand in for one that is not. */
  trusted(): Blueprint;
  /**
   * When to audit. By default, where a status depends on it or nothing else is known; with 'verdict', for a status alone;
   * and with 'always', also whenever the data are on the host.
   */
  occasion?: 'verdict' | 'always';
  /** The largest ratio of a row's residual to its size. Times Conditioning.condition, it bounds the error. */
  imbalance?(rhs: ArrayLike<number>, solution: ArrayLike<number>): number;
  /** Of solutions that differ by a null vector, the one to measure. There may be none, above all if a status is to be decided. */
  represent?(rhs: ArrayLike<number>, solution: ArrayLike<number>, decides: boolean): Float64Array | undefined;
  /** Measures on the host, in place of a solve on the backend. With `thorough`, the correction is exact to f64's rounding. */
  measure?(
    rhs: ArrayLike<number>,
    solution: ArrayLike<number>,
    how: { guessed: boolean; thorough: boolean },
  ): { errorEstimate: number; correction: Float64Array };
}

/**
 * Whether a solve only seems to meet its tolerance, by the rounding of its residual. If so, the last of `residuals` is
 * put right. `fetchData` may find the right-hand side gone.
 */
export type ResidualCheck = (
  state: State,
  residuals: number[],
  working: Precision,
  fetchData: () => Promise<[solution: ArrayLike<number>, rhs: ArrayLike<number> | undefined]>,
) => Promise<boolean>;

/**
 * A problem's Quantities, on the host. Buffers have been read, and `solution` has the right length, but may hold anything.
 * `rhs`, `field`, `through` and the length of each point are still to be checked.
 */
export interface Gauge {
  gradient(solution: ArrayLike<number>): Gradient;
  flux(solution: ArrayLike<number>, through: unknown, rhs: unknown): number;
  integrate(field: unknown): number;
  sample(solution: ArrayLike<number>, points: number[][], order: 'linear' | 'cubic'): Float64Array;
}

/** A checked problem, independent of the caller's arrays, that can be built on any backend. */
export interface Blueprint {
  /** The caller's precision. */
  precision: Precision;
  /** Whether an f32 solver works in the tuning's wide precision. */
  wide?: boolean;
  /** A set-up that finds its route unfit for the problem names another one. */
  build(scope: Scope, working: Precision): System | Promise<System | { instead: Blueprint }>;
  /** The route to take if this one needs more memory or precision than the device has. */
  fallback?(): Blueprint;
  /** The most robust route in f64, which `verify` takes for the truth. By default it is this route, in f64. */
  reference?(): Blueprint;
  exact?: Exact;
  residualCheck?: ResidualCheck;
  gauge?(): Gauge;
  /** A right-hand side or guess as a constant or as finite values, one for each point. Throws for bad input. */
  sample(name: string, field: unknown): number | ArrayLike<number>;
  /** Whether `sample` only checks that an array's values are finite, which may then be left to the device. */
  takesRawArrays?: boolean;
  /** Words for a dense index, such as "point (3, 4)". */
  describeIndex(index: number): string;
  /** The problem with `changes`. Without it, `update` is unsupported. */
  revise?(changes: unknown): Blueprint;
  /** On a revision that needs no new set-up: brings the system of the blueprint that was revised up to date. */
  refit?(system: System): void;
}
