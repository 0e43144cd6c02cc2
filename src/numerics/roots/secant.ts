// The secant method: Newton's, with the slope of the chord through the last two points.
import type { RootResult } from '../types.js';
import type { Search } from './search.js';

/** The relative length of a chord that is short enough to have the tangent's slope. */
const SHORT_CHORD = 1e-3;

export function secant(search: Search, x0: number, x1?: number): RootResult<number> {
  const shortChord = (x: number) => SHORT_CHORD * Math.max(Math.abs(x), search.scale);
  let previous = search.start(x0);
  let point = x1 === undefined ? previous : search.start(x1);
  if (previous.f === 0) return search.result(previous, 'converged', 0);
  for (let iteration = 0; ; iteration++) {
    if (point.f === 0) return search.result(point, 'converged', iteration);
    if (iteration === search.maxIterations) return search.result(point, 'max-iterations', iteration);
    const blurred = previous.f === point.f && Math.abs(point.x - previous.x) < shortChord(point.x) / 16;
    if (blurred) previous = search.stepFrom(point, shortChord(point.x) / 8) ?? point;
    if (previous.f === point.f) return search.result(point, 'breakdown', iteration);
    const chord = point.x - previous.x;
    const step = -chord * (point.f / (point.f - previous.f));
    const next = Number.isFinite(point.x + step) ? search.stepFrom(point, step) : undefined;
    if (!next) return search.result(point, 'diverged', iteration);
    // A long chord up a steep wall gives a short step anywhere.
    const settled = Math.abs(step) <= search.tolerance(next.x) && Math.abs(chord) <= shortChord(next.x);
    if (settled && search.isAtRoot(point, next, step)) return search.result(next, 'converged', iteration + 1);
    [previous, point] = [point, next];
  }
}
