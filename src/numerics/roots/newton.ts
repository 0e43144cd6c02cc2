// Newton's method for one unknown: x ← x − f / f′.
import { notFinite, scalarCallback } from '../callbacks.js';
import { DIFFERENCE_STEP } from '../differences.js';
import type { RootResult } from '../types.js';
import { narrow, safeguarded } from './bracket.js';
import type { Point, Search } from './search.js';

type Derivative = ((x: number) => number) | undefined;

/** `towards` is the sign of the difference that stands in for a missing derivative. */
function slopeAt(search: Search, derivative: Derivative, point: Point, towards = 1): number {
  search.jacobians++;
  if (!derivative) {
    const near = search.stepFrom(point, towards * DIFFERENCE_STEP * Math.max(Math.abs(point.x), search.scale));
    return near ? (near.f - point.f) / (near.x - point.x) : Infinity;
  }
  const slope = scalarCallback('derivative', derivative)(point.x);
  if (Number.isNaN(slope)) throw notFinite('derivative', slope, `x = ${point.x}`);
  return slope;
}

export function newtonFrom(search: Search, x0: number, derivative: Derivative): RootResult<number> {
  let point = search.start(x0);
  for (let iteration = 0; ; iteration++) {
    if (point.f === 0) return search.result(point, 'converged', iteration);
    if (iteration === search.maxIterations) return search.result(point, 'max-iterations', iteration);
    const slope = slopeAt(search, derivative, point);
    if (slope === 0 || !Number.isFinite(slope)) return search.result(point, 'breakdown', iteration);
    const step = -point.f / slope;
    const next = Number.isFinite(point.x + step) ? search.stepFrom(point, step) : undefined;
    if (!next) return search.result(point, 'diverged', iteration);
    if (Math.abs(step) <= search.tolerance(next.x)) {
      return search.result(next, search.isAtRoot(point, next, step) ? 'converged' : 'breakdown', iteration + 1);
    }
    point = next;
  }
}

export function newtonWithin(search: Search, ends: [number, number], derivative: Derivative): RootResult<number> {
  const pick = safeguarded(
    search,
    ({ best, other }) => -best.f / slopeAt(search, derivative, best, Math.sign(other.x - best.x)),
  );
  return narrow(search, ends, pick);
}
