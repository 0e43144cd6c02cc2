import { invalidInput } from '../../base/errors.js';
import { readNpy } from '../../files/numpy/read.js';
import { naming, readInput } from '../input-file.js';
import { MAX_BYTES } from '../limits.js';
import type { FieldFile } from '../problem/types.js';
import { readCsv } from './csv.js';
import { readPngMask } from './png.js';
import { checkShape } from './shape.js';

/** The whole field, with x fastest. Without `size`, a vector of any length. */
export async function loadField(file: FieldFile, size?: readonly number[]): Promise<ArrayLike<number>> {
  const { name, format } = file;
  const bytes = await readInput(file, MAX_BYTES[format], format === 'npy' ? 'Use a smaller type.' : 'Use a .npy file.');
  if (format === 'csv') return readCsv(file, bytes, size);
  if (format === 'npy') {
    const array = await naming(name, () => readNpy(bytes));
    checkShape(file, array.size, size ?? [array.values.length]);
    return array.values;
  }
  if (!size) throw invalidInput(`${name} is a picture, which needs a grid. Use a .npy file.`);
  return readPngMask(file, bytes, size);
}
