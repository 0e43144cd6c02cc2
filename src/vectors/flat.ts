import type { Scope } from '../backend/backend.js';
import { shareOf } from '../backend/tuning.js';

/** The Params of a kernel that includes shaders/vectors/flat.wgsl. */
export interface Flat {
  threads: number;
  /** Groups of four values in the vector. */
  groups: number;
  span: number;
}

/** A thread takes up to twice its usual share, if that keeps their number within `mostThreads`. */
export function flat({ backend: { tuning } }: Scope, length: number, mostThreads = Infinity): Flat {
  const groups = Math.ceil(length / 4);
  const [usual, longer] = [shareOf(tuning, groups, tuning.span), Math.ceil(groups / mostThreads)];
  const span = longer > usual && longer <= 2 * usual ? longer : usual;
  return { groups, span, threads: 64 * Math.ceil(groups / (64 * span)) };
}

/** Slots of a lane's peaks, as in shaders/vectors/peaks.wgsl. */
export const STEP = 0;
export const SIZE = 1;

/** One byte of a packed row scale, as in shaders/vectors/row-scale.wgsl. */
export const rowScaleAt = (packed: ArrayLike<number>, index: number) =>
  (packed[index >> 2] >>> (8 * (index & 3))) & 255;
