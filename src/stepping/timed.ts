// Functions of position and time.
import type { Field } from '../discretisation/types.js';
import { sampleAt, type Samples } from '../discretisation/field.js';

export type TimedFunction = (x: number, y: number, z: number, t: number) => number | boolean;

/** The head of a function whose parameters are plain names, so that `length` counts them all. */
const PLAIN_HEAD = /^[\w$\s]*(=>|\([\w$\s,]*\))/;

/** Sampling at every step is costly, so it is spared where a function cannot see a fourth argument. */
export function mayReadTime(field: unknown): field is TimedFunction {
  if (typeof field !== 'function') return false;
  const text = Function.prototype.toString.call(field);
  return field.length > 3 || !PLAIN_HEAD.test(text) || /\barguments\b|\[native code\]/.test(text);
}

export const atTime =
  (field: TimedFunction, time: number): Field =>
  (x, y, z) =>
    field(x, y, z, time);

/** Σ weight·samples */
export function blend(terms: [weight: number, samples: Samples][]): Samples {
  const at = (index: number) => {
    let sum = 0;
    for (const [weight, samples] of terms) sum += weight * sampleAt(samples, index);
    return sum;
  };
  const array = terms.find(([, samples]) => typeof samples !== 'number')?.[1] as Float64Array | undefined;
  return array ? array.map((_, index) => at(index)) : at(0);
}

/** Keeps the results for the last two times: a step begins where the one before it ended. */
export function rememberLatest<T>(sample: (time: number) => T): (time: number) => T {
  const latest = new Map<number, T>();
  return (time) => {
    if (!latest.has(time)) latest.set(time, sample(time));
    if (latest.size > 2) latest.delete(latest.keys().next().value!);
    return latest.get(time)!;
  };
}
