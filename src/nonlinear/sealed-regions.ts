// In a sealed region only the term sets the level of u. Where its slopes are near 0, as those of u³ are at u = 0, the
// Jacobian cannot tell how far that level is off. It is then found from the region's balance, by bisection.
import { UNIT_ROUNDOFF } from '../base/precision.js';
import type { Equation, Iterate } from './equation.js';
import { smallReaction, sumByRegion } from './unknowns.js';

/** Mean slopes, as shares of a small reaction: below the first a level is sought, and below the second J is singular. */
const WEAK = 1e-3;
const FLAT = 1e-12;
/** What stands in for the slopes of a flat region. */
const STAND_IN = 1e-6;
/** The levels that are tried, on either side, are the powers of 16 in this range. */
const LEVELS = { least: 2 ** -64, most: 2 ** 64, factor: 16 };
const BISECTIONS = 24;
const ROUNDINGS = 16;

function meanSlopes({ unknowns, problem }: Equation, slopes: Float64Array): Float64Array {
  const volumes = sumByRegion(unknowns, (i) => unknowns.weights[i]);
  const small = smallReaction(problem);
  return sumByRegion(unknowns, (i) => Math.abs(slopes[i])).map((sum, region) => sum / volumes[region] / small);
}

/** The same array, unless a region is flat. */
export function regularSlopes(equation: Equation, slopes: Float64Array): Float64Array {
  const means = meanSlopes(equation, slopes);
  if (!means.some((mean) => mean < FLAT)) return slopes;
  const { sealed, weights } = equation.unknowns;
  const standIn = STAND_IN * smallReaction(equation.problem);
  return slopes.map((slope, i) => (means[sealed.labels[i]] < FLAT ? weights[i] * standIn : slope));
}

/** Adds to `bound` how far sources of these magnitudes move each flat region's level, which its stand-in slopes hide. */
export function addFlatLevels(
  equation: Equation,
  slopes: Float64Array,
  sources: Float64Array,
  bound: Float64Array,
): void {
  const { unknowns } = equation;
  const [totals, stiffnesses] = [sources, slopes].map((values) => sumByRegion(unknowns, (i) => values[i]));
  const levels = meanSlopes(equation, slopes).map((mean, region) =>
    mean < FLAT && totals[region] > 0 ? totals[region] / Math.abs(stiffnesses[region]) : 0,
  );
  unknowns.sealed.labels.forEach((region, i) => (bound[i] += levels[region]));
}

/** Adds to each weak region the nearest constant at which the term takes up its sources. Undefined if none is moved. */
export function balanceRegions(equation: Equation, rhs: ArrayLike<number>, from: Iterate): Iterate | undefined {
  const { unknowns } = equation;
  const weak = meanSlopes(equation, from.slopes).map((mean) => +(mean < WEAK));
  if (!weak.includes(1)) return undefined;
  const surplus = sumByRegion(unknowns, (i) => from.residual[i]);
  const terms = sumByRegion(unknowns, (i) => Math.abs(rhs[i]) + Math.abs(from.values[i]) + Math.abs(from.residual[i]));
  const sought = [...weak.keys()].filter(
    (region) => weak[region] && Math.abs(surplus[region]) > ROUNDINGS * UNIT_ROUNDOFF.f64 * terms[region],
  );
  const values = new Float64Array(from.u.length);
  const raised = (levels: Float64Array) => from.u.map((u, i) => u + levels[unknowns.sealed.labels[i]]);
  /** For each region, whether the term takes up more than the surplus at its level. */
  function overshoots(levels: Float64Array): boolean[] {
    equation.evaluate('value', raised(levels), values);
    const taken = sumByRegion(unknowns, (i) => values[i] - from.values[i]);
    return Array.from(taken, (amount, region) => amount / surplus[region] > 1);
  }

  const far = findBrackets(sought, weak.length, overshoots);
  if (far.every((level) => level === 0)) return undefined;
  const near = new Float64Array(far.length);
  const middle = () => far.map((level, region) => (level + near[region]) / 2);
  for (let n = 0; n < BISECTIONS; n++) {
    const levels = middle();
    overshoots(levels).forEach((over, region) => ((over ? far : near)[region] = levels[region]));
  }
  return equation.iterateAt(rhs, raised(middle()));
}

/** The least level that overshoots in each sought region, or 0. */
function findBrackets(sought: number[], count: number, overshoots: (levels: Float64Array) => boolean[]): Float64Array {
  const far = new Float64Array(count);
  for (let size = LEVELS.least; sought.length > 0 && size <= LEVELS.most; size *= LEVELS.factor) {
    for (const level of [size, -size]) {
      const levels = new Float64Array(count);
      for (const region of sought) levels[region] = level;
      const over = overshoots(levels);
      for (const region of sought) if (over[region]) far[region] = level;
      sought = sought.filter((region) => !over[region]);
    }
  }
  return far;
}
