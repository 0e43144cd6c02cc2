import { unsupported } from '../../errors.js';
import type { Scope } from '../../backend/backend.js';
import type { Preconditioner } from '../../methods/operator.js';
import type { Precision } from '../../precision.js';
import type { Discretisation } from '../../problem/discretisation.js';

/** What keeps method 'fft' from solving the problem exactly, such as "a varying coefficient"; undefined if nothing. */
export const spectralObstacle: (problem: Discretisation) => string | undefined = () => 'any problem';

/** The inverse of the problem's box, or of its nearest box. `rowScale` is the operator's, if it has one. */
export const createSpectralInverse: (
  scope: Scope,
  problem: Discretisation,
  precision: Precision,
  rowScale?: import('../../backend/backend.js').Vector,
) => Preconditioner = () => {
  throw unsupported('FFT solvers are not available yet.');
};
