// A reduction has two steps: each thread of a kernel leaves a partial sum, with no barrier, and the one-workgroup
// kernel that needs the total adds them up (shaders/vectors/total.wgsl). A CPU twin leaves the total itself.
import shader from '../../shaders/vectors/fold.wgsl';
import type { Scope, Vector } from '../backend/backend.js';
import { defineKernel, anyPrecision, type Buffers } from '../backend/kernel.js';
import type { Precision } from '../base/precision.js';

export interface Sum {
  /** For the producer: thread t writes part p at t·parts + p. Every thread must write. */
  partials: Vector;
  /** The consumer's `count` parameter. */
  count: number;
  /** The consumer's `partials`. Call it after the producer has run. */
  collect(): Vector;
}

/** More partial sums than this are folded before one workgroup takes them. */
const LONGEST = 2 ** 15;

export const foldKernel = defineKernel({
  shader,
  cpu: anyPrecision(
    ({ add }) =>
      (
        { partials, folded }: Buffers<'partials' | 'folded'>,
        { threads, count }: { threads: number; count: number },
      ) => {
        folded.fill(0);
        for (let i = 0; i < count; i++) folded[i % threads] = add(folded[i % threads], partials[i]);
      },
  ),
});

export function createSum(scope: Scope, precision: Precision, threads: number, parts = 1): Sum {
  const count = Math.min(threads, scope.backend.tuning.partials);
  const partials = scope.vector(precision, Math.max(1, count) * parts);
  if (count <= LONGEST) return { partials, count, collect: () => partials };
  const foldedCount = Math.ceil(count / 64);
  const folded = scope.vector(precision, foldedCount * parts);
  const fold = scope.kernel(foldKernel, precision, { threads: folded.length, count: partials.length });
  return { partials, count: foldedCount, collect: () => (fold({ partials, folded }), folded) };
}
