// Two points at which f has opposite signs, and the loop that narrows them for any rule that picks the next point.
import { invalidInput } from '../../base/errors.js';
import type { RootResult } from '../types.js';
import type { Point, Search } from './search.js';

export interface Bracket {
  /** The end where |f| is less. */
  best: Point;
  other: Point;
}

/** Across a root f's rise shrinks with the bracket. Across a pole or a jump it has not halved after this much shrinking. */
const SHRINKING = 1024;
/** A rise below this share of the largest may be f's own rounding. */
const NOISE = 1e-6;

/** The steps that a bracket is given to halve in, so that no rule takes many times as long as bisection. */
const PATIENCE = 6;

const ordered = (a: Point, b: Point): Bracket =>
  Math.abs(a.f) <= Math.abs(b.f) ? { best: a, other: b } : { best: b, other: a };

export const halfWidth = ({ best, other }: Bracket) => other.x / 2 - best.x / 2;

export function narrow(search: Search, ends: [number, number], pick: (bracket: Bracket) => number): RootResult<number> {
  const [a, b] = ends.map((x) => search.at(x));
  if (Math.sign(a.f) * Math.sign(b.f) > 0) {
    throw invalidInput(
      `f does not change sign on the bracket [${a.x}, ${b.x}]: it is ${a.f} and ${b.f} there. Give one on which it does.`,
    );
  }
  const history = [ordered(a, b)];
  for (let iteration = 0; ; iteration++) {
    const bracket = history[iteration];
    const { best, other } = bracket;
    if (best.f === 0) return search.result(best, 'converged', iteration);
    if (2 * Math.abs(halfWidth(bracket)) <= search.tolerance(best.x)) {
      return search.result(best, isDiscontinuous(history) ? 'breakdown' : 'converged', iteration);
    }
    if (iteration === search.maxIterations) return search.result(best, 'max-iterations', iteration);
    const next = search.at(pick(bracket));
    history.push(ordered(next, Math.sign(next.f) === Math.sign(best.f) ? other : best));
  }
}

function isDiscontinuous(history: Bracket[]): boolean {
  const rise = ({ best, other }: Bracket) => Math.abs(best.f - other.f);
  const last = history.at(-1)!;
  const wider = history.findLast((one) => Math.abs(halfWidth(one)) >= SHRINKING * Math.abs(halfWidth(last)));
  const largest = Math.max(...history.map(rise).filter(Number.isFinite));
  return rise(last) === Infinity || (!!wider && rise(last) > rise(wider) / 2 && rise(last) > NOISE * largest);
}

export const bisection = (search: Search, ends: [number, number]) =>
  narrow(search, ends, (bracket) => bracket.best.x + halfWidth(bracket));

/**
 * Brent's safeguard for a rule that proposes a step from the best end. A step is taken if it stays well inside, and is less
 * than half the one before last; otherwise the bracket is halved. No step is shorter than half the tolerance.
 */
export function safeguarded(search: Search, propose: (bracket: Bracket) => number) {
  let [last, beforeLast] = [Infinity, Infinity];
  const widths: number[] = [];
  return (bracket: Bracket): number => {
    const half = halfWidth(bracket);
    widths.push(Math.abs(half));
    const creeping = Math.abs(half) > widths.at(-1 - PATIENCE)! / 2;
    const least = search.tolerance(bracket.best.x) / 2;
    const proposed = propose(bracket);
    const inside = proposed / half >= 0 && proposed / half < 1.5;
    const accepted = inside && !creeping && beforeLast > least && Math.abs(proposed) < beforeLast / 2;
    const length = Math.max(least, Math.abs(accepted ? proposed : half));
    [beforeLast, last] = [accepted ? last : length, length];
    return bracket.best.x + Math.sign(half) * length;
  };
}
