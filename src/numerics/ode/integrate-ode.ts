import { checkNumber } from '../../base/checks.js';
import { checkFunction, checkNumbers, checkPair } from '../callbacks.js';
import type { NumericsStatus } from '../types.js';
import { along } from '../vectors.js';
import { adams } from './adams.js';
import { DORMAND_PRINCE_ERROR_ORDER, dormandPrince } from './dormand-prince.js';
import { Equation } from './equation.js';
import { marchControlled, marchEvenly, type Course } from './marching.js';
import { checkOdeOptions } from './options.js';
import { radau, RADAU_ERROR_ORDER } from './radau.js';
import { rk4 } from './rk4.js';
import { createTrack, type Track } from './track.js';
import type { OdeOptions, OdeResult } from './types.js';

type Span = readonly [number, number] | ArrayLike<number>;
type Run = (march: (course: Course) => NumericsStatus) => { status: NumericsStatus; track: Track };

/** Steps with which `'rk4'` and `'adams'` begin their search for a tolerance. */
const FIRST_COUNT = 50;

/**
 * Integrates y′ = f(t, y) from y(t0) = y0 to t1, which may lie before t0.
 *
 * @example
 * const { t, y } = integrateOde((t, [x, v]) => [v, -Math.sin(x)], [0, 10], [1, 0], { at: [5, 10] });
 */
export function integrateOde(
  f: (t: number, y: number[]) => ArrayLike<number>,
  span: Span,
  y0: ArrayLike<number>,
  options?: OdeOptions,
): OdeResult;
export function integrateOde(
  f: (t: number, y: number) => number,
  span: Span,
  y0: number,
  options?: OdeOptions<number>,
): OdeResult<number>;
export function integrateOde(
  f: (t: number, y: never) => unknown,
  span: Span,
  y0: number | ArrayLike<number>,
  options: OdeOptions | OdeOptions<number> = {},
): OdeResult<number | number[]> {
  checkFunction('f', f);
  const [t0, t1] = checkPair('The span [t0, t1]', span);
  const scalar = typeof y0 === 'number';
  const initial = scalar ? [checkNumber('y0', y0)] : checkNumbers('y0', y0);
  const settings = checkOdeOptions(options, [t0, t1], initial.length);
  const call = (callback: typeof f, wrap: (value: unknown) => unknown) => (t: number, y: number[]) =>
    scalar ? wrap(callback(t, y[0] as never)) : callback(t, y as never);
  const jacobian = options.jacobian && call(options.jacobian, (value) => [[value]]);
  const equation = new Equation(
    call(f, (value) => [value]),
    jacobian,
    settings.rtol,
    settings.atol,
  );
  const start = equation.start(t0, initial);
  const run: Run = (march) => {
    const track = createTrack(start, settings.at);
    return { track, status: t0 === t1 ? 'converged' : march({ equation, start, t1, take: track.take }) };
  };
  const { status, track } = integrate(run, equation, settings, Math.abs(t1 - t0));
  const { t, y, steps } = track;
  const { evaluations, jacobians } = equation;
  return { t, y: scalar ? y.flat() : y, converged: status === 'converged', status, steps, evaluations, jacobians };
}

function integrate(run: Run, equation: Equation, settings: ReturnType<typeof checkOdeOptions>, span: number) {
  const { method, fixed, step, maxSteps } = settings;
  if (method === 'rk45' || method === 'stiff') {
    const [attempt, order] =
      method === 'stiff'
        ? [radau(equation, !fixed), RADAU_ERROR_ORDER]
        : [dormandPrince(equation), DORMAND_PRINCE_ERROR_ORDER];
    const control = { order, longest: step, maxSteps };
    return run((course) => (fixed ? marchEvenly(course, attempt, step) : marchControlled(course, attempt, control)));
  }
  const evenly = (length: number) => run((course) => marchEvenly(course, { rk4, adams }[method](equation), length));
  if (fixed) return evenly(step);

  // These two estimate no error, so the whole run is repeated with half the step until its end no longer moves.
  let count = Math.max(FIRST_COUNT, Math.ceil(span / step));
  let coarser = evenly(span / count);
  for (count *= 2; count <= maxSteps; count *= 2) {
    const finer = evenly(span / count);
    const [before, after] = [coarser, finer].map(({ track }) => track.last.y);
    const arrived = coarser.status === 'converged' && finer.status === 'converged';
    if (arrived && equation.norm(along(after, -1, before), after) <= 1) return finer;
    coarser = finer;
  }
  return coarser.status === 'converged' ? { ...coarser, status: 'max-iterations' as const } : coarser;
}
