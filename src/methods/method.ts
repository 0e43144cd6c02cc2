// A method sequences kernels and never asks which backend runs them. src/solver/iterate.ts drives it.
import type { Vector } from '../backend/backend.js';
import type { StopRule } from '../stopping/rule.js';
import type { Lane } from '../vectors/lane.js';

export interface Stretch {
  /** Iterations done since the latest `start`. */
  first: number;
  count: number;
  /** Whether every iteration must end with the monitor, as its last kernel. */
  watched: boolean;
}

/**
 * Which iteration comes next, for a method whose first is special: the first from afar, the first from a guess that is
 * likely to be good (the default), or one like any other.
 */
export type Turn = 'cold' | 'warm' | 'later';

/** A method on one lane. All but `finish` and `check` run guarded: their kernels do nothing once the lane has halted. */
export interface Iteration {
  /** Begins, or begins again, from lane.x. If watched, it ends with the monitor's `start` on the true residual. */
  start(watched: boolean, turn?: Turn): void;
  /** Rebuilds shared scratch at the top of a later submit. */
  resume?(): void;
  run(stretch: Stretch): void;
  /** Brings lane.x up to date, for a method that defers that. It may be called again, and `run` may follow it. */
  finish?(): void;
  /** The monitor's `check` on the true residual, which a recurrence only estimates. It disturbs nothing. */
  check?(): void;
  /**
   * For a trusted method: one step from the true residual of lane.x, which raises peaks[STEP]. No `run` follows it.
   * `replace` is shown that residual first, and puts another problem into the lane.
   */
  trialStep?(replace?: (residual: Vector) => void): void;
}

export interface Method {
  name: string;
  preconditioner?: string;
  rule: StopRule;
  /** The default of `maxIterations`. */
  maxIterations: number;
  /** What `encode` records by default; past two, it stops itself on the device. Without it, `iterations` is required. */
  encodeIterations?: number;
  /** The iterations that a cold start usually takes, where that is known: the host first looks after so many. */
  usualIterations?: number;
  attach(lane: Lane): Iteration;
}
