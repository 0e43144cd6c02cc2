import { checkChoice, checkNumber, checkOptions, checkWholeNumber } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { checkFunction, checkNumbers, checkTolerance } from '../callbacks.js';
import { EPSILON } from '../vectors.js';
import type { OdeOptions } from './types.js';

const MOST_FIXED_STEPS = 1e7;
/** No step's error can be told from rounding below this. */
const LEAST_RTOL = 100 * EPSILON;

export function checkOdeOptions(options: OdeOptions<number> | OdeOptions, [t0, t1]: [number, number], size: number) {
  checkOptions('integrateOde', options, ['method', 'step', 'rtol', 'atol', 'at', 'jacobian', 'maxSteps']);
  const { method = 'rk45', step, rtol, atol, at, jacobian, maxSteps = 200_000 } = options;
  if (jacobian !== undefined) checkFunction('jacobian', jacobian);
  if (step !== undefined) {
    checkNumber('step', step, 'above 0, even to integrate backwards', (length) => length > 0);
    const count = Math.abs(t1 - t0) / step;
    if (count > MOST_FIXED_STEPS) throw invalidInput(`step ${step} makes over ${MOST_FIXED_STEPS} steps. Lengthen it.`);
  }
  const fixed = step !== undefined && rtol === undefined && atol === undefined;
  return {
    method: checkChoice('method', method, ['rk45', 'rk4', 'adams', 'stiff'] as const),
    fixed,
    step: step ?? Infinity,
    rtol: Math.max(LEAST_RTOL, checkTolerance('rtol', rtol ?? 1e-6)),
    atol: checkAtol(atol ?? 1e-9, size),
    at: at === undefined ? undefined : checkTimes(at, t0, t1),
    maxSteps: checkWholeNumber('maxSteps', maxSteps, 1),
  };
}

function checkAtol(atol: number | ArrayLike<number>, size: number): number[] {
  if (typeof atol !== 'object') return Array(size).fill(checkTolerance('atol', atol));
  const values = checkNumbers('atol', atol).map((value, i) => checkTolerance(`atol[${i}]`, value));
  if (values.length !== size)
    throw invalidInput(`atol has ${values.length} values and y0 has ${size}. Give one for each.`);
  return values;
}

function checkTimes(at: unknown, t0: number, t1: number): number[] {
  const times = checkNumbers('at', at, 0);
  const direction = t1 < t0 ? -1 : 1;
  times.forEach((time, n) => {
    if (direction * (time - t0) < 0 || direction * (time - t1) > 0) {
      throw invalidInput(`at[${n}] = ${time} lies outside [${t0}, ${t1}].`);
    }
    if (n > 0 && direction * (time - times[n - 1]) < 0) {
      throw invalidInput(`at[${n}] = ${time} is out of order after ${times[n - 1]}. Sort the times from t0 to t1.`);
    }
  });
  return times;
}
