// The steps that BiCG and BiCGSTAB are made of.
import type { Vector } from '../../backend/backend.js';
import { flat } from '../../vectors/flat.js';
import { prepareNorm } from '../../vectors/reduction-kernels.js';
import { createSum, summing } from '../../vectors/sum-kernels.js';
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import type { StopRule } from '../../stopping/rule.js';
import type { Lane } from '../../vectors/lane.js';
import { createMonitor } from '../../stopping/monitor.js';
import type { Operator } from '../operator.js';
import { coefficientsKernel, combineKernel, gramKernel, SLOT, STAGE } from './kernels.js';

/** A lane with the scalars that a method carries on it. */
export type ScalarLane = Lane & { scalars: Vector };

/** Prepares y = c₀·y + c₁·a + c₂·b for two or three of a method's scalars. `solution` says that y is lane.x. */
export const combinations =
  <Slot extends string>({ scope, precision, length }: Operator, slotOf: Record<Slot, number>) =>
  ([ofY, ofA, ofB]: [Slot, Slot, Slot?], solution = false) => {
    const slots = { ySlot: slotOf[ofY], aSlot: slotOf[ofA], bSlot: slotOf[ofB ?? ofA] };
    const params = { ...flat(scope, length), ...slots, HAS_B: !!ofB, PEAKS: solution };
    const launch = scope.kernel(combineKernel, precision, params);
    return ({ scalars, peaks }: ScalarLane, y: Vector, a: Vector, b?: Vector) => launch({ scalars, y, a, b, peaks });
  };

export function prepareSteps(operator: Operator, rule: StopRule) {
  const { scope, precision, length, rowScale } = operator;
  const summed = summing(scope, flat(scope, length));
  const sums = createSum(scope, precision, summed.sums, 3);
  const gram = scope.kernel(gramKernel, precision, summed);
  const norm = prepareNorm(scope, precision, length, rowScale);
  const monitor = createMonitor(scope, precision, norm.squares, rule);
  // Each factor of a product has been rounded a few times, so one this small has no correct digit.
  const roundoff = 4 * UNIT_ROUNDOFF[precision];
  return {
    combination: combinations(operator, SLOT),
    /** Prepares the stage that derives scalars from a·b. `first` is for the iteration after a start. */
    coefficients(stage: keyof typeof STAGE, first = false) {
      const params = { threads: 64, count: sums.count, stage: STAGE[stage], first, roundoff };
      const launch = scope.kernel(coefficientsKernel, precision, params);
      return ({ scalars, state }: ScalarLane, a: Vector, b: Vector) => {
        gram({ a, b, partials: sums.partials });
        launch({ partials: sums.collect(), scalars, state });
      };
    },
    /** Ends a watched iteration with the recurrence's residual. */
    watch(lane: Lane, r: Vector) {
      norm.run(r);
      monitor.step(lane);
    },
  };
}
