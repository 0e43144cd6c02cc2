// Bluestein's convolution of a real line is three quarters as long as a complex line's. An even or a prime length can
// make it half as long, at the price of more dispatches.
import { bytesPerValue, padToFour, type Scope } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import { planTransform } from '../plan.js';
import { residenceOf } from '../prepare-pass.js';
import { convenientLength, radicesFor } from '../radices.js';
import type { Sweep } from '../sweep.js';
import { symmetryOf } from '../symmetry.js';
import { halvedRoute } from './halved.js';
import { LONGEST_RADER, RADER_EXTRA, raderRoutes } from './rader.js';
import type { Route } from './route.js';

function isPrime(n: number): boolean {
  for (let factor = 2; factor * factor <= n; factor++) if (n % factor === 0) return false;
  return true;
}

/** For a forward sweep along x: the routes for it and for its inverse, or none if it is best done as it is. */
export function chooseRealRoutes(scope: Scope, precision: Precision, sweep: Sweep): Route[] {
  const { backend } = scope;
  const { kind, length, count } = sweep;
  if (kind !== 'real') return [];
  const radices = radicesFor(backend, precision);
  const plan = planTransform(symmetryOf(kind, length), radices);
  // A convolution in workgroup memory passes over the data only once.
  if (!plan.chirped || residenceOf(backend, plan, precision, false)) return [];
  if (length % 2 === 0) return [false, true].map((inverse) => halvedRoute(scope, precision, { ...sweep, inverse }));
  if (length > LONGEST_RADER || !isPrime(length)) return [];
  const period = convenientLength(length - 1, radices);
  const bytes = padToFour(2 * (period + RADER_EXTRA) * count) * bytesPerValue(precision);
  return bytes <= backend.maxVectorBytes ? raderRoutes(scope, precision, sweep, period) : [];
}
