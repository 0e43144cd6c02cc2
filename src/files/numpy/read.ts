import { invalidInput } from '../../base/errors.js';
import { readBytes } from '../bytes.js';
import { readHeader, showShape } from './header.js';
import { typeOf, type NumberArray } from './types.js';

export interface NpyArray {
  /** With x, which is NumPy's last axis, fastest. */
  values: NumberArray;
  /** NumPy's shape, reversed. */
  size: number[];
}

const READER = { name: 'readNpy', extension: '.npy', holds: 'array', maxBytes: 2 ** 31 };

/**
 * Reads the content of a .npy file, of up to 2 GiB. Each type keeps its own typed array, but booleans come as a
 * `Uint8Array`, half precision as a `Float32Array`, and 64-bit integers and long doubles rounded into a `Float64Array`.
 */
export async function readNpy(input: Uint8Array | ArrayBuffer | Blob): Promise<NpyArray> {
  const bytes = await readBytes(input, READER);
  const { descr, fortranOrder, shape, offset } = readHeader(bytes);
  const { width, bigEndian, decode } = typeOf(descr);
  const needed = shape.includes(0) ? 0 : shape.reduce((product, n) => product * n, width);
  if (needed > bytes.length - offset) {
    throw invalidInput(
      `The file is cut short: shape ${showShape(shape)} needs ${needed} bytes of data, and it has ` +
        `${bytes.length - offset}. Save or fetch it again.`,
    );
  }
  const data = new Uint8Array(bytes.subarray(offset, offset + needed));
  for (let at = 0; bigEndian && at < needed; at += width) data.subarray(at, at + width).reverse();
  const values = decode(data.buffer);
  return { values: fortranOrder ? withLastAxisFastest(values, shape) : values, size: shape.toReversed() };
}

function withLastAxisFastest(values: NumberArray, shape: number[]): NumberArray {
  const lengths = shape.filter((n) => n > 1);
  const strides = lengths.map((_, axis) => lengths.slice(axis + 1).reduce((a, b) => a * b, 1));
  const place = lengths.map(() => 0);
  const result = values.slice();
  let at = 0;
  for (const value of values) {
    result[at] = value;
    for (let axis = 0; axis < lengths.length; axis++) {
      at += strides[axis];
      if (++place[axis] < lengths[axis]) break;
      at -= strides[axis] * lengths[axis];
      place[axis] = 0;
    }
  }
  return result;
}
