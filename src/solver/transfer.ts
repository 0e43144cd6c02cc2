// Into and out of a lane: the scaling, the boundary's share of the right-hand side, and the held values.
import { bytesPerValue, type Format, type Scope, type Vector } from '../backend/backend.js';
import { shareOf } from '../backend/tuning.js';
import { flat } from '../vectors/flat.js';
import { prepareNorm } from '../vectors/reduction-kernels.js';
import { beginKernel, dropGuessKernel, LIST_HEAD, loadKernel, scatterKernel, storeKernel } from './transfer-kernels.js';
import { createSum, summing } from '../vectors/sum-kernels.js';
import type { Lane } from '../vectors/lane.js';
import { createMonitor } from '../stopping/monitor.js';
import { exponentOf, innerPrecision, largestMagnitude, timesPowerOfTwo, type Precision } from '../base/precision.js';
import type { System } from './system.js';
import type { Entries, Triple } from '../base/arrays.js';

export interface Inputs {
  rhs: Vector;
  guess?: Vector;
  /** An encoded Request. */
  request: Vector;
  /** Leaves out the boundary's share. */
  bare?: boolean;
}

/** The f32 words of a value in a GPU buffer. */
export const wordsOf = (format: Format) => bytesPerValue(format) / 4;

export interface Transfer {
  /** Add it to a Request's exponents of the right-hand side and of atol: it is the power of two in 1 / unit. */
  unitExponent: number;
  /** For a Request: 1, or 0 where the system has no use for a guess. */
  takesGuess: number;
  /** For a Request. */
  readonly liftExponent: number;
  /** Takes the system's lift and held values again, after they have changed. */
  refill(): void;
  /** Fills the lane and resets its state. If watched, it also sets the tolerance. */
  load(lane: Lane, inputs: Inputs, watched: boolean): void;
  /** For a Krylov method: clears x if the monitor's `start` has rejected the guess. */
  dropGuess?(lane: Lane): void;
  /** The solution in the caller's units, with the held values. */
  store(lane: Lane, output: Vector): void;
  /** The unknowns alone, in the lane's scale. */
  storeScaled(lane: Lane, output: Vector): void;
}

/** With `room` for entries that come later. It launches nothing while there are none. */
export function prepareScatter(
  scope: Scope,
  precision: Precision,
  entries: Entries | undefined,
  adds: boolean,
  room?: number,
) {
  const threads = room ?? entries?.indices.length ?? 0;
  const lists = { list: scope.vector('u32', LIST_HEAD + threads), values: scope.vector(precision, threads) };
  const launch = scope.kernel(scatterKernel, precision, { threads, adds });
  let count = 0;
  const scatter = {
    exponent: 0,
    fill({ indices = [], values = [] }: { indices?: ArrayLike<number>; values?: ArrayLike<number> } = {}) {
      count = indices.length;
      const exponent = (scatter.exponent = exponentOf(largestMagnitude(values) || Math.sign(count)));
      if (count === 0) return;
      const [first, second] = [2 ** -(exponent >> 1), 2 ** ((exponent >> 1) - exponent)];
      const list = new Uint32Array(LIST_HEAD + count);
      list.set([count, exponent]);
      list.set(indices, LIST_HEAD);
      scope.backend.write(lists.list, list);
      scope.backend.write(
        lists.values,
        new Float64Array(values).map((value) => value * first * second),
      );
    },
    /** Whether there was anything to put. */
    run({ state }: Pick<Lane, 'state'>, destination: Vector): boolean {
      if (count > 0) launch({ ...lists, state, destination });
      return count > 0;
    },
  };
  scatter.fill(entries);
  return scatter;
}

/** `precision` is the lane's, and `delivered` that of the caller's buffers. */
export function createTransfer(scope: Scope, precision: Precision, system: System, delivered = precision): Transfer {
  const { size, pitch, margin, rowScale, counts } = system.layout;
  const length = pitch * size[1] * size[2];
  const unitExponent = -exponentOf(system.unit);
  const { tuning } = scope.backend;
  const rows = shareOf(tuning, length / 4, tuning.rows);
  const dense = (factor: number) => ({
    threads: (pitch / 4) * Math.ceil((size[1] * size[2]) / rows),
    rows,
    again: false,
    size,
    margin,
    rowGroups: pitch / 4,
    factor,
    SCALED: rowScale !== undefined,
  });
  const lift = prepareScatter(scope, precision, system.lift, true, system.room?.lift);
  const held = prepareScatter(scope, delivered, system.held, false, system.room?.held);
  // A Krylov method's dot products need all of f32's range, so it always gets the best scale.
  const slack = system.method.rule.kind === 'recurrence' ? 0 : 24;
  const begin = scope.kernel(beginKernel, 'f32', { threads: 1, slack });
  const factor = 1 / timesPowerOfTwo(system.unit, unitExponent);
  const loading = summing(scope, dense(factor));
  const loaded = createSum(scope, innerPrecision(precision), loading.sums);
  const load = scope.kernel(loadKernel, precision, loading);
  const reload = scope.kernel({ ...loadKernel, bytesPerThread: 0 }, precision, { ...loading, again: true });
  const stored = counts && { size: [counts.solution, 1, 1] as Triple, threads: Math.ceil(counts.solution / 4) };
  const store = scope.kernel(storeKernel, precision, { ...dense(1), ...stored, NARROW: delivered !== precision });
  const storeScaled = scope.kernel(storeKernel, precision, { ...dense(0), NARROW: false });
  const norm = prepareNorm(scope, precision, length, rowScale);
  const monitor = createMonitor(scope, precision, norm.squares, system.method.rule);
  const loadMonitor = createMonitor(scope, precision, loaded, system.method.rule);
  return {
    unitExponent,
    takesGuess: system.ignoresGuess ? 0 : 1,
    get liftExponent() {
      return lift.exponent;
    },
    refill() {
      lift.fill(system.lift);
      held.fill(system.held);
    },
    load(lane, { bare = false, ...given }, watched) {
      const request = system.live?.amend(given.request, lane, bare) ?? given.request;
      const { rhs, guess = rhs } = system.pad?.(given) ?? given;
      const buffers = { ...lane, rowScale, request, rhs, guess, partials: loaded.partials };
      load(buffers);
      begin({ ...lane, request });
      scope.backend.guarded(lane.state, () => {
        reload(buffers);
        if (!bare) system.weigh?.(lane);
        const lifted = !bare && lift.run(lane, lane.b);
        if (!bare) system.live?.addLift(lane);
        system.constrain?.(lane);
        system.nullSpace?.shiftRhs(lane);
        system.nullSpace?.removeMean(lane.x);
        if (!watched) return;
        const asLoaded = !lifted && !system.live && !system.weigh && !system.constrain && !system.nullSpace?.singular;
        if (asLoaded) return loadMonitor.loadedNorm(lane);
        norm.run(lane.b);
        monitor.rhsNorm(lane);
      });
    },
    dropGuess:
      system.method.rule.kind === 'recurrence'
        ? scope.kernel(dropGuessKernel, precision, flat(scope, length))
        : undefined,
    store(lane, output) {
      store({ ...lane, output });
      held.run(lane, output);
      system.live?.putHeld(output);
    },
    storeScaled: (lane, output) => storeScaled({ ...lane, output }),
  };
}
