// The nonmonotone Levenberg-Marquardt method of Wu, Chen and Zhou (2020). Its damping vanishes with ‖f‖, so it converges
// fast even where the Jacobian is singular at the root.
import { checkNumber, checkOptions, checkSupervision, checkWholeNumber } from '../../base/checks.js';
import { smallLeastSquares } from '../../dense/small.js';
import { checkTolerance } from '../callbacks.js';
import { callAndAwait, callAtOnce, type Calls } from '../calls.js';
import type { Jacobian, RootResult } from '../types.js';
import { along, EPSILON, times, transposeTimes, twoNorm } from '../vectors.js';
import { Equations, noFiniteStep, type Point } from './equations.js';

export interface LevenbergMarquardtOptions<Returned = Jacobian> {
  /** By default, forward differences. */
  jacobian?(x: number[]): Returned;
  /** The relative length of those differences: about the square root of f's own error, and 1.5e-8 by default. */
  differenceStep?: number;
  /** It stops at ‖Jᵀf‖₂ ≤ tolerance; 1e-5 by default. That is in your units, so scale f and x to about 1. */
  tolerance?: number;
  /** The damping is μ·‖f‖^δ / (1 + ‖f‖^δ). This is the first μ, 1 by default. */
  mu?: number;
  /** Above 0 and at most 2; 1 by default. */
  delta?: number;
  /** A step is measured against the worst of this many earlier iterates; 5 by default, and 0 for a monotone method. */
  memory?: number;
  /** 1000 by default. */
  maxIterations?: number;
}

const ACCEPTED = 1e-4;
const POOR = 0.25;
const GOOD = 0.75;
const LEAST_MU = 1e-8;

/**
 * Solves f(x) = 0 from x0, or minimises ‖f(x)‖₂ if f is longer than x.
 *
 * @example
 * const { x } = levenbergMarquardt(([a, k]) => times.map((t, i) => a * Math.exp(-k * t) - measured[i]), [1, 1]);
 */
export function levenbergMarquardt(
  f: (x: number[]) => ArrayLike<number>,
  x0: ArrayLike<number>,
  options: LevenbergMarquardtOptions = {},
): RootResult<number[]> {
  const settings = checkSettings(options, []);
  return callAtOnce(iterate(new Equations(f, x0, options), settings));
}

/** The same for functions that may return promises, such as those that await a solve. They are called one at a time. */
export async function levenbergMarquardtAsync(
  f: (x: number[]) => ArrayLike<number> | Promise<ArrayLike<number>>,
  x0: ArrayLike<number>,
  options: LevenbergMarquardtOptions<Jacobian | Promise<Jacobian>> & {
    signal?: AbortSignal;
    onProgress?(progress: { iteration: number; residual: number }): void;
  } = {},
): Promise<RootResult<number[]>> {
  const settings = checkSettings(options, ['signal', 'onProgress']);
  checkSupervision(options);
  return callAndAwait(iterate(new Equations(f, x0, options), settings, options.onProgress), options.signal);
}

function checkSettings(options: LevenbergMarquardtOptions<unknown>, more: string[]) {
  const known = ['jacobian', 'differenceStep', 'tolerance', 'mu', 'delta', 'memory', 'maxIterations', ...more];
  checkOptions('levenbergMarquardt', options, known);
  return {
    tolerance: checkTolerance('tolerance', options.tolerance ?? 1e-5),
    mu: checkNumber('mu', options.mu ?? 1, 'above 0', (mu) => mu > 0),
    delta: checkNumber('delta', options.delta ?? 1, 'above 0 and at most 2', (delta) => delta > 0 && delta <= 2),
    memory: checkWholeNumber('memory', options.memory ?? 5, 0),
    maxIterations: checkWholeNumber('maxIterations', options.maxIterations ?? 1000, 0),
  };
}

function* iterate(
  equations: Equations,
  { tolerance, mu, delta, memory, maxIterations }: ReturnType<typeof checkSettings>,
  onProgress?: (progress: { iteration: number; residual: number }) => void,
): Calls<RootResult<number[]>> {
  let point = yield* equations.start();
  let jacobian = yield* equations.jacobian(point);
  const recent: number[] = [];
  for (let iteration = 0; ; iteration++) {
    const gradient = twoNorm(transposeTimes(jacobian, point.f));
    const aimed = point.f.length > point.x.length || isNearRoot(point, gradient);
    if (gradient <= tolerance && aimed) return equations.result(point, 'converged', iteration);
    const unfinished = aimed || gradient > tolerance ? undefined : 'local-minimum';
    if (iteration === maxIterations) return equations.result(point, unfinished ?? 'max-iterations', iteration);

    const step = dampedStep(jacobian, point, mu / (1 + point.norm ** -delta));
    const trial = yield* equations.at(along(point.x, 1, step));
    recent.push(point.norm);
    if (recent.length > memory + 1) recent.shift();
    const ratio = gainRatio(point, trial, times(jacobian, step), Math.max(...recent));
    const vanished = equations.relativeLength(step, point.x) <= 4 * EPSILON;
    if (vanished && trial.f.some(Number.isNaN)) throw noFiniteStep(point, trial);
    if (vanished && !(ratio > GOOD && mu > LEAST_MU && trial.norm < point.norm)) {
      return equations.result(point, aimed ? 'precision-limit' : 'local-minimum', iteration);
    }

    if (ratio >= ACCEPTED) jacobian = yield* equations.jacobian((point = trial));
    if (!(ratio >= POOR)) mu *= 4;
    else if (ratio > GOOD) mu = Math.max(mu / 4, LEAST_MU);
    onProgress?.({ iteration: iteration + 1, residual: point.norm });
  }
}

/** Jᵀf vanishes at any minimum of ‖f‖. At a root, the slope of ‖f‖ also leads to 0 within the size of x. */
const isNearRoot = ({ x, norm }: Point, gradient: number) => norm * norm <= gradient * Math.max(1, twoNorm(x));

/** (JᵀJ + λI)·d = −Jᵀf, by QR of [J; √λ·I], which does not square the condition number. */
function dampedStep(jacobian: number[], { x, f }: Point, damping: number): number[] {
  const n = x.length;
  const stacked = new Float64Array((f.length + n) * n);
  stacked.set(jacobian);
  for (let j = 0; j < n; j++) stacked[jacobian.length + j * (n + 1)] = Math.sqrt(damping);
  const rhs = [...f.map((value) => -value), ...x.map(() => 0)];
  return [...smallLeastSquares(stacked, f.length + n, n, rhs, 0).solution];
}

/** (M² − ‖f(x + d)‖²) / (‖f‖² − ‖f + J·d‖²), in units of ‖f‖², and with no cancellation below the line. */
function gainRatio({ f, norm }: Point, trial: Point, change: number[], worst: number): number {
  const predicted = -change.reduce((sum, value, i) => sum + (value / norm) * ((2 * f[i] + value) / norm), 0);
  return (((worst - trial.norm) / norm) * ((worst + trial.norm) / norm)) / predicted;
}
