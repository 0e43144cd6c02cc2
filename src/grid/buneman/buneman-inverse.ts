import { unsupported } from '../../errors.js';
import type { Scope } from '../../backend/backend.js';
import type { Preconditioner } from '../../methods/operator.js';
import type { Precision } from '../../precision.js';
import type { Discretisation } from '../../problem/discretisation.js';

/** What keeps method 'buneman' from solving the problem; undefined if nothing. */
export const bunemanObstacle: (problem: Discretisation) => string | undefined = () => 'any problem';

export const createBunemanInverse: (
  scope: Scope,
  problem: Discretisation,
  precision: Precision,
) => Preconditioner = () => {
  throw unsupported('Cyclic reduction is not available yet.');
};
