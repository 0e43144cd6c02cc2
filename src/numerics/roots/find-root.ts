import { checkChoice, checkNumber, checkOptions, checkWholeNumber } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { checkFunction, checkPair, checkTolerance } from '../callbacks.js';
import type { RootResult } from '../types.js';
import { EPSILON } from '../vectors.js';
import { bisection } from './bracket.js';
import { brent } from './brent.js';
import { newtonFrom, newtonWithin } from './newton.js';
import { Search } from './search.js';
import { secant } from './secant.js';

export interface FindRootOptions {
  /** By default `'newton'` if there is a `derivative`, and otherwise `'brent'` on a bracket and `'secant'` from a point. */
  method?: 'brent' | 'bisection' | 'secant' | 'newton';
  /** For `'newton'`; by default, a difference. */
  derivative?(x: number): number;
  /** It stops once a step, or the bracket, is no longer than this. By default it goes on to the precision's limit. */
  tolerance?: number;
  /** 100 by default, and 1000 on a bracket. */
  maxIterations?: number;
}

/** After a relative step this short, a superlinear method has no digit left to gain. */
const LAST_STEP = 1e-12;

/**
 * Solves f(x) = 0, on a bracket [a, b] where f changes sign or from a point. `'secant'` takes a pair as its first two points.
 *
 * @example
 * const { x } = findRoot((x) => x ** 3 - x - 1, [1, 2]);
 */
export function findRoot(
  f: (x: number) => number,
  start: number | readonly [number, number] | ArrayLike<number>,
  options: FindRootOptions = {},
): RootResult<number> {
  checkFunction('f', f);
  checkOptions('findRoot', options, ['method', 'derivative', 'tolerance', 'maxIterations']);
  const ends = typeof start === 'object' ? checkPair('The bracket', start) : undefined;
  const x0 = ends?.[0] ?? checkNumber('x0', start);
  const { derivative, method = derivative ? 'newton' : ends ? 'brent' : 'secant' } = options;
  checkChoice('method', method, ['brent', 'bisection', 'secant', 'newton']);
  if (derivative !== undefined) checkFunction('derivative', derivative);
  const brackets = !!ends && method !== 'secant';
  const scale = Math.min(1, Math.max(Math.abs(x0), Math.abs(ends?.[1] ?? 0))) || 1;
  const given = options.tolerance === undefined ? undefined : checkTolerance('tolerance', options.tolerance);
  const tolerance = (x: number) =>
    given ?? (brackets ? EPSILON ** 2 * scale : LAST_STEP * Math.max(Math.abs(x), Math.sqrt(EPSILON) * scale));
  const maxIterations = checkWholeNumber('maxIterations', options.maxIterations ?? (brackets ? 1000 : 100), 0);
  const search = new Search(f, scale, tolerance, maxIterations);

  if (method === 'secant') return secant(search, x0, ends?.[1]);
  if (method === 'newton') return ends ? newtonWithin(search, ends, derivative) : newtonFrom(search, x0, derivative);
  if (!ends) throw invalidInput(`Method '${method}' needs a bracket [a, b]. Give one, or use 'secant' or 'newton'.`);
  return (method === 'brent' ? brent : bisection)(search, ends);
}
