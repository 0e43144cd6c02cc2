// Triangular solves on the device, and the inverses that are made of them.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import { scheduleTriangle, type Schedule } from './level-schedule.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import { runLevelsKernel, runTasksKernel } from './substitution-kernels.js';

export interface Substitution {
  apply(input: Vector, output: Vector): void;
}

interface Stage {
  firstLevel: number;
  endLevel: number;
  /** One level that is worth a dispatch of its own. */
  wide: boolean;
  /** The loop steps of its busiest thread. */
  steps: number;
}

/** The most tasks in a level that shares a dispatch, where one workgroup runs it and where one thread does. */
const NARROW = { workgroup: 2048, thread: 256 };
/** The most loop steps of a thread in one dispatch. Lavapipe stops a shader at 65,535. */
const MOST_STEPS = 60_000;

/** Groups the levels into dispatches, for `lanes` threads that share a run of narrow ones. */
function planStages({ levels, offsets }: Schedule, lanes: number, narrow: number): Stage[] {
  const stages: Stage[] = [];
  for (let level = 0; level + 1 < levels.length; level++) {
    const [first, end] = [levels[level], levels[level + 1]];
    let longest = 0;
    for (let task = first; task < end; task++) longest = Math.max(longest, offsets[task + 1] - offsets[task]);
    const wide = end - first > narrow;
    const steps = 2 + (wide ? 1 : Math.ceil((end - first) / lanes)) * (longest + 1);
    const last = stages.at(-1);
    if (last && !last.wide && !wide && last.steps + steps <= MOST_STEPS) {
      last.endLevel++;
      last.steps += steps;
    } else stages.push({ firstLevel: level, endLevel: level + 1, wide, steps });
  }
  return stages;
}

/** With `accumulate`, the solution is added to the output. */
function prepareSchedule(scope: Scope, precision: Precision, schedule: Schedule, accumulate: boolean): Substitution {
  const { workgroupMemory } = scope.backend.tuning;
  const { levels } = schedule;
  const depth = levels.length - 1;
  const tasks = levels[depth];
  const LANES = !workgroupMemory ? 1 : tasks > 32 * depth ? Math.min(256, scope.backend.workgroup.invocations) : 32;
  const buffers = {
    offsets: scope.upload('u32', schedule.offsets),
    columns: scope.upload('u32', schedule.columns),
    values: scope.upload(precision, schedule.values),
    levels: scope.upload('u32', levels),
    results: scope.vector(precision, tasks),
  };
  const launches = planStages(schedule, LANES, workgroupMemory ? NARROW.workgroup : NARROW.thread).map((stage) => {
    const params = { firstTask: levels[stage.firstLevel], endTask: levels[stage.endLevel], ACCUMULATE: accumulate };
    if (stage.wide || LANES === 1) {
      const threads = stage.wide ? params.endTask - params.firstTask : 1;
      return scope.kernel({ ...runTasksKernel, depth: stage.steps }, precision, { ...params, threads });
    }
    const shared = { ...params, ...stage, LANES, threads: LANES };
    return scope.kernel({ ...runLevelsKernel, depth: stage.steps }, precision, shared);
  });
  return {
    apply: (input, output) => launches.forEach((launch) => launch({ ...buffers, input, output })),
  };
}

/** output += (P + L)⁻¹·input, with P and L the diagonal and the lower triangle of `factors`. */
export function prepareForwardUpdate(scope: Scope, precision: Precision, factors: SquareMatrix): Substitution {
  const schedule = scheduleTriangle(factors, 'lower', (row) => 1 / factors.diagonal[row]);
  return prepareSchedule(scope, precision, schedule, true);
}

/** output = gain·M⁻¹·input for M = (P + L)·P⁻¹·(P + U), or += with `accumulate`. */
export function prepareFactoredInverse(
  scope: Scope,
  precision: Precision,
  factors: SquareMatrix,
  { gain = 1, accumulate = false } = {},
): Substitution {
  const lower = scheduleTriangle(factors, 'lower', (row) => 1 / factors.diagonal[row]);
  const forward = prepareSchedule(scope, precision, lower, false);
  const upper = scheduleTriangle(factors, 'upper', () => gain);
  const backward = prepareSchedule(scope, precision, upper, accumulate);
  const between = scope.vector(precision, factors.diagonal.length);
  return {
    apply(input, output) {
      forward.apply(input, between);
      backward.apply(between, output);
    },
  };
}
