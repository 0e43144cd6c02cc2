// Globally adaptive quadrature: the piece with the largest error is halved. A piece's value is Gauss's rule on each of its
// halves, and its error is what that changed from the rule on the whole.
import { gaussLegendre } from '../../base/gauss-legendre.js';
import { lagrangeWeights } from '../../base/lagrange.js';
import { lazy } from '../../base/lazy.js';
import { EPSILON } from '../vectors.js';
import { applyRule } from './gauss.js';
import type { Estimate, Integrand } from './types.js';

const MOST_PIECES = 4000;
/** The first cuts are at no round share, where the errors of a symmetric singularity would cancel. */
const FIRST_CUTS = [0, 0.3090169943749474, 0.6478708664619075, 1];
/** Near a singularity each halving leaves a fixed share of the change. It is taken to be no more than this. */
const SLOWEST_RATE = 0.999;

const tenPoints = lazy(() => {
  const rule = gaussLegendre(10);
  return { rule, toEnds: [0, 1].map((end) => lagrangeWeights(rule.nodes, end)) };
});

/** `ends` are f's values at a and b, or NaN at a limit of the integral. */
interface Span {
  a: number;
  b: number;
  ends: number[];
}

interface Piece extends Estimate {
  halves: (Span & { value: number })[];
  change: number;
  /** The halvings that led to it, and the size of the piece with which they began. */
  depth: number;
  firstSize: number;
}

function measure(f: Integrand, peek: Integrand, { a, b, ends, value }: Piece['halves'][0], parent?: Piece): Piece {
  const { rule, toEnds } = tenPoints();
  const middle = a + (b - a) / 2;
  const atMiddle = peek(middle);
  const halves = [
    { a, b: middle, ends: [ends[0], atMiddle] },
    { a: middle, b, ends: [atMiddle, ends[1]] },
  ].map((half) => ({ ...half, ...applyRule(rule, f, half.a, half.b) }));
  // Both rules may miss a jump alike. The polynomial through a half's nodes then misses f at its ends.
  let hidden = 0;
  for (const { samples, ends } of halves) {
    toEnds.forEach((weights, end) => {
      const miss = Math.abs(samples.reduce((rest, sample, i) => rest - weights[i] * sample, ends[end]));
      if (Number.isFinite(miss)) hidden += (miss * (middle - a)) / 2;
    });
  }
  const [sum, size] = [halves[0].value + halves[1].value, halves[0].size + halves[1].size];
  const change = Math.abs(sum - value);
  const { depth = -1, firstSize = size } = parent ?? {};
  // Round a singularity that is not integrable, ∫|f| does not shrink with the piece.
  const shrinking = parent ? Math.max(change / parent.change, (size / firstSize) ** (1 / (depth + 1))) : 0;
  const rate = change > 64 * EPSILON * size ? Math.min(SLOWEST_RATE, shrinking) : 0;
  return { halves, change, depth: depth + 1, firstSize, value: sum, size, error: 2 * (change / (1 - rate) + hidden) };
}

/** `peek` is f where it may be undefined: at single points, which do not count for the integral. */
export function adaptive(f: Integrand, peek: Integrand, a: number, b: number, tolerance: number): Estimate {
  const cuts = FIRST_CUTS.map((share) => a * (1 - share) + b * share);
  const values = cuts.map((x, i) => (i === 0 || i === cuts.length - 1 ? NaN : peek(x)));
  const pieces = cuts.slice(1).map((b, i) => {
    const { value } = applyRule(tenPoints().rule, f, cuts[i], b);
    return measure(f, peek, { a: cuts[i], b, ends: values.slice(i, i + 2), value });
  });
  for (;;) {
    const total = { value: 0, size: 0, error: 0 };
    let worst = 0;
    pieces.forEach(({ value, size, error }, i) => {
      total.value += value;
      total.size += size;
      total.error += error;
      if (error > pieces[worst].error) worst = i;
    });
    const parent = pieces[worst];
    const { halves } = parent;
    if (!(total.error > tolerance * total.size) || pieces.length === MOST_PIECES || !halves.every(isDivisible))
      return total;
    pieces.splice(worst, 1, ...halves.map((half) => measure(f, peek, half, parent)));
  }
}

/** Whether the nodes of its halves would still be apart from its ends, and their reciprocals finite. */
const isDivisible = ({ a, b }: Span) => b - a > Math.max(256 * EPSILON * Math.max(Math.abs(a), Math.abs(b)), 1e-290);
