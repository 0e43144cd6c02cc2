// Newton's method with Armijo's backtracking (Dennis and Schnabel, ch. 6). Each step is the shortest that minimises
// ‖f + J·d‖, so J may be singular, and with more equations than unknowns it is the Gauss-Newton method.
import { checkOptions, checkWholeNumber } from '../../base/checks.js';
import { smallLeastSquares } from '../../dense/small.js';
import { checkTolerance, MOST_HALVINGS, SHORT_STEP } from '../callbacks.js';
import { callAtOnce, type Calls } from '../calls.js';
import type { Jacobian, NumericsStatus, RootResult } from '../types.js';
import { along, times, twoNorm } from '../vectors.js';
import { Equations, noFiniteStep, type Point } from './equations.js';

export interface NewtonOptions {
  /** By default, forward differences. */
  jacobian?(x: number[]): Jacobian;
  /** The relative length of those differences: about the square root of f's own error, and 1.5e-8 by default. */
  differenceStep?: number;
  /** It stops after a step that changes no unknown by more than this share of its size; 1e-10 by default. */
  tolerance?: number;
  /** 100 by default. */
  maxIterations?: number;
}

/** The share of the predicted decrease that a step must reach. */
const SUFFICIENT = 1e-4;
/** A step below this that gains nothing is rounding, that of a multiple root included. */
const NOISE = 1e-7;

/**
 * Solves f(x) = 0 from x0.
 *
 * @example
 * const { x, converged } = newton(([x, y]) => [x * x + y * y - 1, x - 2 * y], [1, 1]);
 */
export function newton(
  f: (x: number[]) => ArrayLike<number>,
  x0: ArrayLike<number>,
  options: NewtonOptions = {},
): RootResult<number[]> {
  checkOptions('newton', options, ['jacobian', 'differenceStep', 'tolerance', 'maxIterations']);
  const tolerance = checkTolerance('tolerance', options.tolerance ?? 1e-10);
  const maxIterations = checkWholeNumber('maxIterations', options.maxIterations ?? 100, 0);
  return callAtOnce(iterate(new Equations(f, x0, options), tolerance, maxIterations));
}

function* iterate(equations: Equations, tolerance: number, maxIterations: number): Calls<RootResult<number[]>> {
  let point = yield* equations.start();
  const fits = point.f.length > point.x.length;
  for (let iteration = 0; ; iteration++) {
    if (point.norm === 0) return equations.result(point, 'converged', iteration);
    if (iteration === maxIterations) return equations.result(point, 'max-iterations', iteration);
    const jacobian = yield* equations.jacobian(point);
    const step = shortestStep(jacobian, point);
    const predicted = twoNorm(along(point.f, 1, times(jacobian, step)));
    const length = equations.relativeLength(step, point.x);
    // A short step means a root only if the linear model has one.
    const solved = fits || predicted <= point.norm / 2 || isRounding(jacobian, point, tolerance);
    /** How to end on this step, which is short. */
    function* verdict(last: Point): Calls<NumericsStatus> {
      if (!solved) return 'local-minimum';
      if (fits || predicted > point.norm / 2 || last.norm <= SHORT_STEP.gain * point.norm) return 'converged';
      const far = yield* equations.at(along(point.x, length && Math.max(2, SHORT_STEP.reach / length), step));
      return twoNorm(along(far.f, -1, point.f)) < point.norm ? 'breakdown' : 'converged';
    }
    if (length <= tolerance) {
      const last = yield* equations.at(along(point.x, 1, step));
      return equations.result(last.norm <= point.norm ? last : point, yield* verdict(last), iteration + 1);
    }
    const next = yield* backtrack(equations, point, step, predicted);
    if (!next) return equations.result(point, length <= NOISE ? yield* verdict(point) : 'local-minimum', iteration);
    point = next;
  }
}

/** Equations and unknowns are brought to one size first, so that their units do not decide the rank. */
function shortestStep(jacobian: number[], { x, f }: Point): number[] {
  const [m, n] = [f.length, x.length];
  // Scaling the rows of a fit would change its weights.
  const rows = f.map((_, i) => (m > n ? 1 : twoNorm(jacobian.slice(i * n, (i + 1) * n)) || 1));
  // With unknowns to spare, scaling them would send far the one that matters least.
  const columns = x.map((_, j) => (m < n ? 1 : twoNorm(rows.map((size, i) => jacobian[i * n + j] / size)) || 1));
  const scaled = jacobian.map((entry, at) => entry / rows[Math.floor(at / n)] / columns[at % n]);
  const { solution } = smallLeastSquares(
    scaled,
    m,
    n,
    f.map((value, i) => -value / rows[i]),
  );
  return columns.map((size, j) => solution[j] / size);
}

/** Whether changing x within the tolerance could account for every equation's value. */
function isRounding(jacobian: number[], { x, f }: Point, tolerance: number): boolean {
  const reach = times(jacobian.map(Math.abs), x.map(Math.abs));
  return f.every((value, i) => Math.abs(value) <= tolerance * reach[i]);
}

function* backtrack(equations: Equations, point: Point, step: number[], predicted: number): Calls<Point | undefined> {
  let trial = point;
  for (let halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
    const share = 2 ** -halvings;
    trial = yield* equations.at(along(point.x, share, step));
    if (trial.norm < point.norm - SUFFICIENT * share * (point.norm - predicted)) return trial;
  }
  if (trial.f.some(Number.isNaN)) throw noFiniteStep(point, trial);
  return undefined;
}
