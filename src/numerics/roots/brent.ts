// Brent's method (Algorithms for Minimization without Derivatives, ch. 4): inverse interpolation, guarded by bisection.
import { lagrangeWeights } from '../../base/lagrange.js';
import { narrow, safeguarded } from './bracket.js';
import type { Point, Search } from './search.js';

export function brent(search: Search, ends: [number, number]) {
  let previous: Point | undefined;
  const pick = safeguarded(search, ({ best, other }) => {
    const third = previous && previous.f !== best.f && previous.f !== other.f ? [previous] : [];
    const points = [best, other, ...third];
    previous = best;
    // x as a polynomial in f, at f = 0.
    const weights = lagrangeWeights(
      points.map(({ f }) => f),
      0,
    );
    return points.reduce((step, { x }, i) => step + weights[i] * (x - best.x), 0);
  });
  return narrow(search, ends, pick);
}
