// LSQR takes singular values below its precision's rounding for 0, although the caller's entries may resolve them.
import { UNIT_ROUNDOFF, type Precision } from '../../base/precision.js';
import { singularBounds } from '../../matrix/singular-bounds.js';
import { transpose } from '../../matrix/square-matrix.js';
import { NOISE } from '../../methods/lsqr/kernels.js';
import type { Snapshot } from '../snapshot.js';
import { ERROR_LIMIT } from './amplification.js';

/** Whether a singular value is too large to be the rounding of the entries, and too small for this precision. */
export function hidesSingularValue({ matrix, roundoff }: Snapshot, precision: Precision): boolean {
  const { largest, least } = singularBounds(matrix, transpose(matrix), NOISE * roundoff);
  return UNIT_ROUNDOFF[precision] * largest > ERROR_LIMIT * least;
}
