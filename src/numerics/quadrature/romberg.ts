// Romberg's method: the trapezoidal rule on 1, 2, 4, … intervals, extrapolated to h = 0 in powers of h².
import { gaussLegendre } from '../../base/gauss-legendre.js';
import { applyRule } from './gauss.js';
import type { Estimate, Integrand } from './types.js';

export const MOST_LEVELS = 20;
const LEAST_LEVELS = 4;

/** With `levels`, it ends on 2^levels intervals, whatever the error. */
export function romberg(f: Integrand, a: number, b: number, tolerance: number, levels?: number): Estimate {
  const [first, last] = [f(a), f(b)];
  let row = [((b - a) * (first + last)) / 2];
  let size = ((b - a) * (Math.abs(first) + Math.abs(last))) / 2;
  let error = Infinity;
  for (let level = 1; level <= (levels ?? MOST_LEVELS) && Number.isFinite(size); level++) {
    const h = (b - a) / 2 ** level;
    const next = [row[0] / 2];
    size /= 2;
    for (let i = 1; i < 2 ** level; i += 2) {
      const term = h * f(a + i * h);
      next[0] += term;
      size += Math.abs(term);
    }
    row.forEach((coarser, k) => next.push(next[k] + (next[k] - coarser) / (4 ** (k + 1) - 1)));
    error = Math.abs(next[level] - row[level - 1]);
    row = next;
    if (error > tolerance * size || level < (levels ?? LEAST_LEVELS)) continue;
    // An oscillation may vanish at all the evenly spaced points, but not at Gauss's too.
    error = Math.max(error, Math.abs(row[level] - compositeGauss(f, a, b, Math.ceil(2 ** level / 8))));
    if (error <= tolerance * size) break;
  }
  return { value: row.at(-1)!, size, error };
}

function compositeGauss(f: Integrand, a: number, b: number, panels: number): number {
  const rule = gaussLegendre(8);
  const edge = (n: number) => a + ((b - a) * n) / panels;
  let sum = 0;
  for (let n = 0; n < panels; n++) sum += applyRule(rule, f, edge(n), edge(n + 1)).value;
  return sum;
}
