// A reduction has two steps: a kernel leaves partial sums, and the one-workgroup kernel that needs the total adds them
// up (shaders/vectors/total.wgsl). A CPU twin leaves the total itself.
import shader from '../../shaders/vectors/fold.wgsl';
import byThread from '../../shaders/vectors/shares-by-thread.wgsl?text';
import byWorkgroup from '../../shaders/vectors/shares-by-workgroup.wgsl?text';
import type { Scope, Vector } from '../backend/backend.js';
import { defineKernel } from '../backend/kernel.js';
import type { Precision } from '../base/precision.js';
import { flat } from './flat.js';

export interface Sum {
  /** For the producer: part p of its partial sum t goes to t·parts + p. It must write them all. */
  partials: Vector;
  /** The consumer's `count` parameter. */
  count: number;
  /** The consumer's `partials`. Call it after the producer has run. */
  collect(): Vector;
}

/** More partial sums than this are folded before one workgroup takes them: 32 loads for each of its 64 lanes. */
const LONGEST = 2048;
const FOLDS = 32;

/**
 * Completes the parameters of a kernel whose threads each call leaveShares(thread, shares) with up to four sums. It gets
 * `sums` calls of its storeShares(at, totals): one for each workgroup where barriers are cheap, else for each thread.
 */
export const summing = <Params extends { threads: number }>({ backend: { tuning } }: Scope, params: Params) =>
  tuning.workgroupMemory
    ? { ...params, ending: byWorkgroup, sums: Math.ceil(params.threads / 64) }
    : { ...params, ending: byThread, sums: params.threads };

/** The same for a flat kernel, with somewhat fewer threads where that spares the fold. */
export const summingFlat = (scope: Scope, length: number) =>
  summing(scope, flat(scope, length, scope.backend.tuning.workgroupMemory ? Infinity : LONGEST));

/** For such a kernel where its constants leave the sums out. */
export const UNSUMMED = { ending: byThread };

/** The CPU has nothing to fold, so this one's twin is beside its test. */
export const foldKernel = defineKernel<'partials' | 'folded', { count: number }>({ shader });

export function createSum(scope: Scope, precision: Precision, sums: number, parts = 1): Sum {
  const count = Math.min(sums, scope.backend.tuning.partials);
  const partials = scope.vector(precision, Math.max(1, count) * parts);
  if (count <= LONGEST) return { partials, count, collect: () => partials };
  const foldedCount = Math.min(LONGEST, Math.ceil(count / FOLDS));
  const folded = scope.vector(precision, foldedCount * parts);
  const fold = scope.kernel(foldKernel, precision, { threads: folded.length, count: partials.length });
  return { partials, count: foldedCount, collect: () => (fold({ partials, folded }), folded) };
}
