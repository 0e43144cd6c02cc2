import { invalidInput } from '../base/errors.js';
import { largestMagnitude, type Precision } from '../base/precision.js';

const LEAST_F32 = 2 ** -126;

/** Results of the host's f64 in the precision's arrays. `what` names them if they do not fit. */
export function deliver(what: string, arrays: Float64Array[], precision: Precision): (Float32Array | Float64Array)[] {
  const largest = Math.max(...arrays.map(largestMagnitude));
  const narrow = precision === 'f32';
  const overflows = (narrow ? Math.fround(largest) : largest) === Infinity;
  if (overflows || (narrow && largest > 0 && largest < LEAST_F32)) {
    throw invalidInput(`The ${what} are too ${overflows ? 'large' : 'small'} for ${precision}. Use other units.`);
  }
  return narrow ? arrays.map((values) => new Float32Array(values)) : arrays;
}
