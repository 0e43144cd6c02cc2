// A field's file, read some planes of the grid's last axis at a time.
import { invalidInput } from '../../base/errors.js';
import { startsWith } from '../../files/bytes.js';
import { readHeader, showShape } from '../../files/numpy/header.js';
import { typeOf } from '../../files/numpy/types.js';
import { loadField } from '../fields/load.js';
import { checkShape } from '../fields/shape.js';
import { naming } from '../input-file.js';
import type { FieldFile } from '../problem/types.js';
import { PIECE, type OpenFile, type OpenFiles } from './open-file.js';

/** The values on the planes with these indices, one after another. */
export type Planes = (indices: number[]) => Float64Array;

/** Only a plain .npy file is read in parts. */
export async function openPlanes(field: FieldFile, size: readonly number[], files: OpenFiles): Promise<Planes> {
  const area = size.slice(0, -1).reduce((product, n) => product * n, 1);
  const file = files.open(field.path, 'r');
  if (field.format === 'npy' && startsWith(file.read(0, 6), '\x93NUMPY')) return npyPlanes(field, file, size, area);
  const whole = await loadField(field, size);
  return (indices) =>
    new Float64Array(area * indices.length).map((_, at) => whole[area * indices[Math.floor(at / area)] + (at % area)]);
}

function checkedHeader(file: OpenFile) {
  const header = readHeader(file.read(0, PIECE));
  const type = typeOf(header.descr);
  const needed = header.shape.reduce((product, n) => product * n, type.width);
  if (needed <= file.size - header.offset) return { ...header, ...type };
  throw invalidInput(
    `The file is cut short: shape ${showShape(header.shape)} needs ${needed} bytes of data, and it has ` +
      `${file.size - header.offset}. Save or fetch it again.`,
  );
}

async function npyPlanes(field: FieldFile, file: OpenFile, size: readonly number[], area: number): Promise<Planes> {
  const { shape, fortranOrder, offset, width, bigEndian, decode } = await naming(field.name, () => checkedHeader(file));
  checkShape(field, shape.toReversed(), size);
  const depth = size.at(-1)!;
  const ny = area / size[0];

  function read(first: number, count: number) {
    const bytes = file.read(offset + width * first, width * count);
    for (let at = 0; bigEndian && at < bytes.length; at += width) bytes.subarray(at, at + width).reverse();
    return decode(bytes.buffer);
  }

  function inCOrder(indices: number[]): Float64Array {
    const values = new Float64Array(area * indices.length);
    for (let n = 0, end = 1; n < indices.length; n = end++) {
      while (indices[end] === indices[n] + end - n) end++;
      values.set(read(area * indices[n], area * (end - n)), area * n);
    }
    return values;
  }

  /** The last axis is the fastest in the file, so each call goes through all of it. */
  function inFortranOrder(indices: number[]): Float64Array {
    const values = new Float64Array(area * indices.length);
    const atOnce = Math.ceil(PIECE / width / depth);
    for (let first = 0; first < area; first += atOnce) {
      const count = Math.min(atOnce, area - first);
      const lines = read(depth * first, depth * count);
      for (let line = 0; line < count; line++) {
        const place = Math.floor((first + line) / ny) + size[0] * ((first + line) % ny);
        indices.forEach((plane, n) => (values[area * n + place] = lines[depth * line + plane]));
      }
    }
    return values;
  }

  return fortranOrder && shape.filter((n) => n > 1).length > 1 ? inFortranOrder : inCOrder;
}
