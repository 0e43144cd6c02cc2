import { checkChoice, checkNumber, checkOptions, isArrayLike, show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { checkFunction, checkTolerance, notFinite, scalarCallback } from '../callbacks.js';
import { EPSILON } from '../vectors.js';
import { adaptive } from './adaptive.js';
import { gauss } from './gauss.js';
import { MOST_LEVELS, romberg } from './romberg.js';
import type { Estimate, Integrand, QuadratureOptions, QuadratureResult } from './types.js';

const MOST_GAUSS_POINTS = 1000;
/** The share of ∫|f| that rounding may have cost. */
const ROUNDING = 8 * EPSILON;

/**
 * ∫f from a to b.
 *
 * @example
 * const { value, errorEstimate } = quadrature((x) => Math.exp(-x * x), [0, Infinity]);
 */
export function quadrature(
  f: (x: number) => number,
  limits: readonly [number, number] | ArrayLike<number>,
  options: QuadratureOptions = {},
): QuadratureResult {
  checkFunction('f', f);
  checkOptions('quadrature', options, ['method', 'points', 'tolerance']);
  const [from, to] = checkLimits(limits);
  const [a, b] = [Math.min(from, to), Math.max(from, to)];
  const tolerance = Math.max(checkTolerance('tolerance', options.tolerance ?? 1e-10), 2 * ROUNDING);
  const integrate = chooseMethod(options, a, b, tolerance);

  let evaluations = 0;
  const call = scalarCallback('f', f);
  const peek = (x: number) => (evaluations++, call(x));
  const checked = (x: number) => {
    const value = peek(x);
    if (Number.isNaN(value)) throw notFinite('f', value, `x = ${x}`);
    return value;
  };
  const { value, size, error } = a === b ? { value: 0, size: 0, error: 0 } : integrate(checked, peek);
  const known = Number.isFinite(error + size);
  return {
    value: to < from ? -value : value,
    errorEstimate: known ? Math.max(error, ROUNDING * size) : Infinity,
    converged: known && error <= tolerance * size,
    evaluations,
  };
}

function checkLimits(limits: unknown): [number, number] {
  const isLimit = (value: unknown) => typeof value === 'number' && !Number.isNaN(value);
  if (isArrayLike(limits) && limits.length === 2 && Array.from(limits).every(isLimit)) return [limits[0], limits[1]];
  const given = isArrayLike(limits) && limits.length === 2 ? `[${Array.from(limits, show).join(', ')}]` : show(limits);
  throw invalidInput(`The limits must be a pair of numbers [a, b], but are ${given}.`);
}

function chooseMethod(
  { points, method = points === undefined ? 'adaptive' : 'gauss' }: QuadratureOptions,
  a: number,
  b: number,
  tolerance: number,
): (f: Integrand, peek: Integrand) => Estimate {
  checkChoice('method', method, ['adaptive', 'gauss', 'romberg']);
  const bounded = Number.isFinite(a) && Number.isFinite(b);
  if (method === 'adaptive') {
    if (points !== undefined) throw invalidInput("Method 'adaptive' takes no points. Use 'gauss' or 'romberg'.");
    if (bounded) return (f, peek) => adaptive(f, peek, a, b, tolerance);
    return (f, peek) =>
      adaptive(folded(f, a, b), folded(peek, a, b), a === -Infinity ? -1 : 0, b === Infinity ? 1 : 0, tolerance);
  }
  if (!bounded) throw invalidInput(`Method '${method}' needs finite limits. Use 'adaptive'.`);
  if (method === 'gauss') {
    const accept = (n: number) => Number.isInteger(n) && n >= 1 && n <= MOST_GAUSS_POINTS;
    const count = checkNumber('points', points ?? 10, `a whole number from 1 to ${MOST_GAUSS_POINTS}`, accept);
    return (f) => gauss(f, a, b, count);
  }
  if (points === undefined) return (f) => romberg(f, a, b, tolerance);
  const accept = (n: number) => Number.isInteger(Math.log2(n - 1)) && n >= 2 && n <= 2 ** MOST_LEVELS + 1;
  checkNumber('points', points, `one of 2, 3, 5, 9, …, 2^${MOST_LEVELS} + 1 for 'romberg'`, accept);
  return (f) => romberg(f, a, b, tolerance, Math.log2(points - 1));
}

/** f·dx/dt for x = x₀ + t / (1 − t²), which takes t = ±1 to infinity. x₀ is the finite limit, if there is one. */
function folded(f: Integrand, a: number, b: number): Integrand {
  const origin = [a, b].find(Number.isFinite) ?? 0;
  return (t) => {
    const gap = (1 - t) * (1 + t);
    return (f(origin + t / gap) * (1 + t * t)) / (gap * gap);
  };
}
