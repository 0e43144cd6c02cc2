import { checkWholeNumber, isArrayLike, show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { joinBytes } from '../bytes.js';
import { bytesOf, checkWritable } from '../numbers.js';
import { writeHeader } from './header.js';

const MOST_AXES = 32;

/**
 * The content of a .npy file whose shape is `size` reversed, so that NumPy's `u[j, i]` is the value at (i, j). A typed
 * array keeps its type.
 */
export function writeNpy(values: ArrayLike<number>, size: ArrayLike<number>): Uint8Array {
  const array = checkWritable('values', values);
  if (!isArrayLike(size) || size.length > MOST_AXES) {
    throw invalidInput(`size must list the points along each axis, such as [65, 65], but is ${show(size)}.`);
  }
  const lengths = Array.from(size, (n, axis) => checkWholeNumber(`size[${axis}]`, n, 0));
  const count = lengths.reduce((a, b) => a * b, 1);
  if (count !== values.length) {
    throw invalidInput(`values has ${values.length} entries, but size [${lengths.join(', ')}] has ${count} points.`);
  }
  const order = array.values.BYTES_PER_ELEMENT === 1 ? '|' : '<';
  return joinBytes([writeHeader(order + array.code, lengths.reverse()), bytesOf(array.values)]);
}
