import type { Lines } from '../pass.js';
import type { PreparedSweep } from '../prepare-sweeps.js';
import type { Sweep } from '../sweep.js';

/** A sweep done by way of another. */
export interface Route {
  inner: Sweep;
  around(inner: PreparedSweep['run']): PreparedSweep;
}

/** Complex lines that start `stride` complex values apart. */
export const complexLines = (stride: number): Lines => ({
  offset: 0,
  inner: 1,
  innerStride: 2,
  outerStride: 2 * stride,
  step: 2,
});
