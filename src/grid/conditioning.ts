// How strongly a grid problem amplifies errors in its right-hand side, from the eigenvalues of its nearest box.
import { largestMagnitude } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import type { Conditioning } from '../stopping/estimate.js';
import { boxAxes, type BoxAxis } from './spectral/box-axes.js';
import { spectralObstacle } from './spectral/spectral-inverse.js';

/**
 * A square of N unknowns has a reach of 0.13·√N with held sides, and 0.4·√N with one. Up to this many times √N, the
 * roundings of f32 stay within the error limit for all but sources that cancel.
 */
const EVEN_REACH = 6;
/**
 * On a grid of more unknowns than this, passes over memory cost more than dispatches, so df64 is no longer free. There
 * f32 is kept further, up to a reach at which it still refines well, and more sources are left to an audit.
 */
const LARGE = { unknowns: 2 ** 17, evenReach: 128, mostReach: 2 ** 17 };
/** The response to one random right-hand side may fall short of the reach by chance. */
const RESPONSE_MARGIN = 2;
/** Modes are summed in runs that grow by this factor from both ends of the spectrum. */
const RUN_GROWTH = 1.25;

/** Runs of modes, each as its least eigenvalue and a bound on Σ φ²: 1/n for the constant, and 2/n for another mode. */
function modeRuns({ count, eigenvalue }: BoxAxis, conductance: number): [number, number][] {
  const runs: [number, number][] = [];
  for (let first = 0; first < count;) {
    const length = Math.max(1, Math.floor(Math.min(first, count - first) * (RUN_GROWTH - 1)));
    const least = Math.min(eigenvalue(first), eigenvalue(first + length - 1));
    runs.push([conductance * least, ((least > 0 ? 2 : 1) * length) / count]);
    first += length;
  }
  return runs;
}

/** Over the normalised modes φ, a row of A⁻¹ has the squared norm Σ φ²/λ², and the diagonal entry Σ φ²/λ. */
function boxInverse(problem: Discretisation): { reach: number; resistance: number } {
  const { grid, sides, unknowns } = problem;
  const { conductance, reaction } = problem.nearestBox();
  const axes = boxAxes(grid, sides);
  const [xs, ys, zs] = axes.map((axis, n) => modeRuns(axis, conductance[n]));
  // The box's constant mode may leak through a Robin side or a held point. If nothing leaks it is no part of a solution.
  const leaks = () => problem.stencil().leak.reduce((sum, leak) => sum + leak, 0) / Math.max(1, unknowns);
  let [squares, resistance] = [0, 0];
  for (const [x, shareX] of xs) {
    for (const [y, shareY] of ys) {
      for (const [z, shareZ] of zs) {
        const eigenvalue = x + y + z > 0 || !spectralObstacle(problem) ? x + y + z + reaction : leaks();
        if (!(eigenvalue > 0)) continue;
        resistance += (shareX * shareY * shareZ) / eigenvalue;
        squares += (shareX * shareY * shareZ) / eigenvalue ** 2;
      }
    }
  }
  return { reach: Math.sqrt(squares), resistance };
}

/** The reach before any probe, which allows for the contrast but cannot see what masks do. */
export const expectedReach = (problem: Discretisation) => boxInverse(problem).reach * problem.weakness();

/** The largest reach at which a problem counts as even. */
export function evenReach(unknowns: number): number {
  const root = Math.sqrt(Math.max(1, unknowns));
  return unknowns > LARGE.unknowns ? Math.min(LARGE.evenReach * root, LARGE.mostReach) : EVEN_REACH * root;
}

export const isEven = ({ unknowns }: Discretisation, reach: number) => reach <= evenReach(unknowns);

/** `response` is a probe's, where one was made. */
export function conditioningOf(problem: Discretisation, response?: number): Conditioning {
  const { unknowns, box } = problem;
  const exact = !spectralObstacle(problem);
  const { reach: ofBox, resistance } = boxInverse(problem);
  const reach = exact ? ofBox : Math.max(ofBox, RESPONSE_MARGIN * (response ?? Infinity));
  const even = isEven(problem, Math.max(reach, ofBox * problem.weakness()));
  // By Cauchy and Schwarz; and the reaction alone holds u below f / c.
  const worstReach = exact || even ? Math.min(reach * Math.sqrt(unknowns), 1 / (box?.reaction ?? 0)) : Infinity;
  return withFluxes(problem, { reach, worstReach, resistance: exact ? resistance : undefined, even, fluxResponse: 0 });
}

/** The conditioning of the same operator with this problem's boundary fluxes. */
export function withFluxes({ unknowns, fluxes }: Discretisation, conditioning: Conditioning): Conditioning {
  const { reach, worstReach, even } = conditioning;
  const fluxPeak = largestMagnitude(fluxes.values);
  const fluxMean = fluxes.values.reduce((sum, flux) => sum + flux, 0) / Math.max(1, unknowns);
  // A flux on a side counts as one spread over the nearest quarter of the box.
  const spread = even ? reach * fluxPeak + 4 * worstReach * fluxMean : Infinity;
  return { ...conditioning, fluxResponse: fluxPeak && Math.min(worstReach * fluxPeak, spread) };
}
