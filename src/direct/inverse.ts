// A factor as an inverse on a backend. With a front's panels [L₁₁⁻¹; G] and [U₁₁⁻ᵀ; H], a solve is
//   w₂ += G·w₁ up the tree,   y₁ = L₁₁⁻¹·w₁ for all fronts at once,   x₁ = U₁₁⁻¹·y₁ + Hᵀ·x₂ down the tree,
// with one dispatch for each level. Every row gathers its own terms, so no two threads write to one place.
import { padToFour, type Scope, type Vector } from '../backend/backend.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import type { Preconditioner } from '../methods/operator.js';
import { groupByKey, identity, invert } from './arrays.js';
import type { Factor } from './factor.js';
import { permuteKernel } from './kernels.js';
import type { Panels, Side } from './panels.js';
import { SumWriter } from './sum-writer.js';

/** Sums between two chances to pause. */
const STEP_SUMS = 256;

export type Factors = Pick<Factor, 'kind' | 'panels' | 'entries'>;

/** The two halves of a solve. They work in a vector of at least `slots` values, which the caller provides. */
export interface Sweeps {
  slots: number;
  /** Leaves y = L⁻¹·r for the kth of n pivots in slot n + k. */
  up(r: Vector, slots: Vector): void;
  /** z = U⁻¹·y */
  down(slots: Vector, z: Vector): void;
}

/** For vectors that hold more than the unknowns: their length, and where each unknown is. The rest of z is 0. */
export interface Placement {
  length: number;
  places: Int32Array;
}

/** z = A⁻¹·r, with the factor rounded to `precision`, which is also the format of r and z. */
export function* prepareInverse(scope: Scope, precision: Precision, factor: Factors): Steps<Preconditioner> {
  const sweeps = yield* prepareSweeps(scope, precision, factor);
  const slots = scope.vector(precision, sweeps.slots);
  return {
    name: 'direct',
    precision,
    strong: true,
    symmetric: factor.kind === 'cholesky',
    inPlace: true,
    apply(r, z) {
      sweeps.up(r, slots);
      sweeps.down(slots, z);
    },
  };
}

export function* prepareSweeps(
  scope: Scope,
  precision: Precision,
  { panels, entries }: Factors,
  placement?: Placement,
): Steps<Sweeps> {
  const { lower, upper } = panels;
  const size = lower.scales.length;
  // Slot k holds w, and later x, for the kth pivot; slot size + k holds its y.
  const writer = new SumWriter(scope, precision, 2 * size, entries + 8 * size);
  const rows = pivotOrder(panels, lower);
  const columnSlots = invert(pivotOrder(panels, upper));
  const levels = groupPivots(panels);
  const stage = function* (first: number, end: number, write: (slot: number, front: number) => void): Steps<void> {
    for (let at = first; at < end; at++) {
      write(levels.members[at], levels.fronts[levels.members[at]]);
      if (at % STEP_SUMS === 0) yield;
    }
    writer.endStage();
  };
  const [forward, backward] = [forwardSums(writer, panels, invert(rows)), backwardSums(writer, panels, columnSlots)];
  const { starts } = levels;
  for (let level = 1; level < panels.depth; level++) yield* stage(starts[level], starts[level + 1], forward);
  yield* stage(0, size, diagonalSums(writer, panels));
  const turn = writer.launches.length;
  for (let level = panels.depth - 1; level >= 0; level--) yield* stage(starts[level], starts[level + 1], backward);
  writer.flush();

  const { launches } = writer;
  const [upward, downward] = [launches.slice(0, turn), launches.slice(turn)];
  const { length, places } = placement ?? { length: size, places: identity(size) };
  const rowScales = lower.scales.map((_, slot) => lower.scales[rows[slot]]);
  const [sources, scales] = [new Int32Array(length), new Float64Array(length)];
  places.forEach((at, column) => {
    sources[at] = columnSlots[column];
    scales[at] = upper.scales[column];
  });
  const enter = preparePermutation(
    scope,
    precision,
    rows.map((row) => places[row]),
    rowScales,
  );
  const leave = preparePermutation(scope, precision, sources, scales);
  return {
    slots: writer.slots,
    up(r, slots) {
      enter(r, slots);
      for (const launch of upward) launch(slots);
    },
    down(slots, z) {
      for (const launch of downward) launch(slots);
      leave(slots, z);
    },
  };
}

function preparePermutation(scope: Scope, precision: Precision, sources: Int32Array, scales: Float64Array) {
  const buffers = { sources: scope.upload('u32', sources), scales: scope.upload(innerPrecision(precision), scales) };
  const launch = scope.kernel(permuteKernel, precision, { size: sources.length, threads: padToFour(sources.length) });
  return (input: Vector, output: Vector) => launch({ ...buffers, input, output });
}

/** The caller's row or column of each pivot. */
function pivotOrder({ pivotStarts, rowStarts }: Panels, { indices, scales }: Side): Int32Array {
  const order = new Int32Array(scales.length);
  for (let front = 0, slot = 0; front + 1 < pivotStarts.length; front++) {
    for (let at = rowStarts[front]; slot < pivotStarts[front + 1]; at++) order[slot++] = indices[at];
  }
  return order;
}

/** The pivots by level, and the front of each. */
function groupPivots({ pivotStarts, levels, depth }: Panels) {
  const fronts = new Int32Array(pivotStarts[levels.length]);
  levels.forEach((_, front) => fronts.fill(front, pivotStarts[front], pivotStarts[front + 1]));
  const keys = fronts.map((front) => levels[front]);
  return { ...groupByKey(keys, depth), fronts };
}

/** A pivot's row of G in every front that has one. */
function forwardSums(writer: SumWriter, { pivotStarts, rowStarts, valueStarts, lower }: Panels, rowSlots: Int32Array) {
  const targets = new Int32Array(rowStarts[rowStarts.length - 1]).fill(-1);
  const owners = new Int32Array(targets.length);
  for (let front = 0; front + 1 < rowStarts.length; front++) {
    for (let at = rowStarts[front] + pivotStarts[front + 1] - pivotStarts[front]; at < rowStarts[front + 1]; at++) {
      targets[at] = rowSlots[lower.indices[at]];
      owners[at] = front;
    }
  }
  const { starts, members } = groupByKey(targets, rowSlots.length);
  return (slot: number) => {
    writer.begin(slot);
    writer.add(slot, 1);
    for (let at = starts[slot]; at < starts[slot + 1]; at++) {
      const front = owners[members[at]];
      const first = pivotStarts[front];
      const pivots = pivotStarts[front + 1] - first;
      const row = valueStarts[front] + (members[at] - rowStarts[front]) * pivots;
      for (let j = 0; j < pivots; j++) writer.add(first + j, lower.values[row + j]);
    }
    writer.end();
  };
}

/** A pivot's row of L₁₁⁻¹. */
function diagonalSums(writer: SumWriter, { pivotStarts, valueStarts, lower }: Panels) {
  return (slot: number, front: number) => {
    const first = pivotStarts[front];
    const row = valueStarts[front] + (slot - first) * (pivotStarts[front + 1] - first);
    writer.begin(lower.scales.length + slot);
    for (let j = 0; first + j <= slot; j++) writer.add(first + j, lower.values[row + j]);
    writer.end();
  };
}

/** A pivot's column of [U₁₁⁻ᵀ; H]. */
function backwardSums(writer: SumWriter, { pivotStarts, rowStarts, valueStarts, upper }: Panels, slots: Int32Array) {
  return (slot: number, front: number) => {
    const first = pivotStarts[front];
    const pivots = pivotStarts[front + 1] - first;
    const column = valueStarts[front] + slot - first;
    writer.begin(slot);
    for (let i = slot - first, top = rowStarts[front]; top + i < rowStarts[front + 1]; i++) {
      const source = i < pivots ? slots.length + first + i : slots[upper.indices[top + i]];
      writer.add(source, upper.values[column + i * pivots]);
    }
    writer.end();
  };
}
