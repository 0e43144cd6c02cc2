import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import { batchParams } from './batch.js';
import { pairsKernel, type Pairs } from './pairs-kernels.js';

/** `factorsAt` gives the real and imaginary parts of α[k], then of β[k]. */
export function preparePairs(scope: Scope, precision: Precision, pairs: Pairs, factorsAt: (k: number) => number[]) {
  const columns = Math.floor(pairs.period / 2) + 1;
  const values = new Float64Array(4 * columns);
  for (let k = 0; k < columns; k++) values.set(factorsAt(k), 4 * k);
  const factors = scope.upload(precision, values);
  const kernel = { ...pairsKernel, updates: pairs.JOINS ? [] : ['output' as const] };
  const launch = scope.kernel(kernel, precision, { ...pairs, ...batchParams(scope.backend, columns, pairs.lines) });
  return (output: Vector, input?: Vector) => launch({ input, output, factors });
}
