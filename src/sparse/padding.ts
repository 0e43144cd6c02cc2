// A matrix that is not square is solved in vectors of its longer side.
import type { Scope, Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { System } from '../solver/system.js';
import { fetchKernel } from '../solver/transfer-kernels.js';

export function preparePadding(scope: Scope, precision: Precision, rows: number, columns: number): System['pad'] {
  if (rows === columns) return undefined;
  const destination = scope.vector(precision, Math.max(rows, columns));
  const copy = scope.kernel(fetchKernel, precision, { threads: Math.min(rows, columns) });
  const padded = (source: Vector) => (copy({ source, destination }), destination);
  return ({ rhs, guess }) => (rows < columns ? { rhs: padded(rhs), guess } : { rhs, guess: guess && padded(guess) });
}
