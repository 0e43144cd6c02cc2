import type { Vector } from '../backend/backend.js';

/**
 * The vectors of one solve. A solver has two lanes, so that `encode` cannot disturb a pending `solve`: whatever a
 * method carries from one submit to the next is allocated in `attach`, and only scratch is shared between lanes.
 */
export interface Lane {
  x: Vector;
  b: Vector;
  /** See shaders/stopping/state.wgsl. */
  state: Vector;
  /** See shaders/vectors/peaks.wgsl. */
  peaks: Vector;
}
