// Host numbers to and from the bytes of a GPU buffer.
import type { Format } from '../backend.js';
import type { Data } from '../kernel.js';

export function encodeValues(format: Format, values: ArrayLike<number>): Float32Array | Uint32Array {
  if (format === 'u32') return values instanceof Uint32Array ? values : new Uint32Array(values);
  if (format === 'f32') return values instanceof Float32Array ? values : new Float32Array(values);
  const pairs = new Float32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    pairs[2 * i] = values[i];
    pairs[2 * i + 1] = values[i] - pairs[2 * i];
  }
  return pairs;
}

/** Always a copy: `bytes` is about to be unmapped. */
export function decodeValues(format: Format, bytes: ArrayBuffer): Data {
  if (format === 'u32') return new Uint32Array(bytes).slice();
  const words = new Float32Array(bytes);
  if (format === 'f32') return words.slice();
  const values = new Float64Array(words.length / 2);
  for (let i = 0; i < values.length; i++) values[i] = words[2 * i] + words[2 * i + 1];
  return values;
}
