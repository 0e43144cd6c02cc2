import type { Scope } from '../backend/backend.js';
import { KIND, MODE, monitorKernel } from './monitor-kernels.js';
import type { Sum } from '../vectors/sum-kernels.js';
import { innerPrecision, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import type { StopRule } from './rule.js';
import type { Lane } from '../vectors/lane.js';

/** The relative error at which a solve has settled: a few roundings, and more in df64, whose sums are less exact. */
const GOAL: Record<Precision, number> = { f32: 2 ** -22, df64: 2 ** -44, f64: 2 ** -50 };

/**
 * Each call takes the sum of a residual's squares, scaled by normScale, and the lane's peaks.
 * - `rhsNorm` sets the tolerance from ‖b‖, and so does `loadedNorm`, whose squares are not scaled.
 * - `start` records a true residual before any iteration, and `step` a residual after one. Both may halt the lane.
 * - `open` is `start`, but takes ‖b‖ for the residual where there is no guess.
 * - `check` only stores a true residual; it and its producer run unguarded.
 */
export type Monitor = Record<keyof typeof MODE, (lane: Lane) => void>;

export function createMonitor(scope: Scope, precision: Precision, squares: Sum, rule: StopRule): Monitor {
  const inMode = (mode: number) => {
    const launch = scope.kernel(monitorKernel, innerPrecision(precision), {
      threads: 64,
      count: squares.count,
      mode,
      kind: KIND[rule.kind],
      trusted: rule.trusted ?? false,
      roundoff: UNIT_ROUNDOFF[precision],
      goal: Math.max(GOAL[rule.delivered ?? precision], rule.goal ?? 0),
      contraction: rule.contraction ?? 0,
      floorFactor: rule.floorFactor,
    });
    return ({ state, peaks }: Lane) => launch({ partials: squares.collect(), state, peaks });
  };
  return {
    rhsNorm: inMode(MODE.rhsNorm),
    loadedNorm: inMode(MODE.loadedNorm),
    start: inMode(MODE.start),
    step: inMode(MODE.step),
    check: inMode(MODE.check),
    open: inMode(MODE.open),
  };
}
