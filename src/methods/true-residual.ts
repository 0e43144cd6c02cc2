import type { Vector } from '../backend/backend.js';
import type { StopRule } from '../stopping/rule.js';
import type { Lane } from '../vectors/lane.js';
import { createMonitor } from '../stopping/monitor.js';
import type { ResidualOperator } from './operator.js';

/** How a method that follows a recurrence starts from r = b − A·x, and checks its estimate against that. */
export function prepareTrueResidual(operator: ResidualOperator, rule: StopRule) {
  const residual = operator.residual(operator.precision);
  const monitor = createMonitor(operator.scope, operator.precision, residual.squares, rule);
  return {
    start(lane: Lane, r: Vector, watched: boolean) {
      residual.run({ ...lane, r });
      if (watched) monitor.start(lane);
    },
    /** What a watched start ends with, for a method that has work to do in between. */
    watchStart: monitor.start,
    check(lane: Lane, scratch: Vector) {
      residual.run({ ...lane, r: scratch });
      monitor.check(lane);
    },
  };
}
