// The head of a .npy file: a magic string, a version, and a Python dictionary of the type, the order and the shape.
import { invalidInput } from '../../base/errors.js';
import { startsWith } from '../bytes.js';

const MAGIC = '\x93NUMPY';
/** A header of plain numbers takes about a hundred bytes, and a few hundred with NumPy's most axes. */
const LONGEST = 2 ** 16;
/** The data starts at a multiple of this. */
const ALIGNMENT = 64;

export interface Header {
  descr: string;
  fortranOrder: boolean;
  shape: number[];
  /** Where the data starts. */
  offset: number;
}

const damaged = (fault: string) => invalidInput(`The .npy header ${fault}. Save the file again with numpy.save.`);

export const showShape = (shape: readonly number[]) => `(${shape.join(', ')}${shape.length === 1 ? ',' : ''})`;

export function readHeader(bytes: Uint8Array): Header {
  if (!startsWith(bytes, MAGIC)) {
    const kind = bytes[0] === 0x80 ? 'is a pickle, which could run code, and no' : 'is no';
    throw invalidInput(`This ${kind} .npy file. Save the array with numpy.save, and read the file as bytes.`);
  }
  const version = bytes[MAGIC.length];
  const start = version === 1 ? 10 : 12;
  if (bytes.length < start) throw damaged('is cut short');
  if (version < 1 || version > 3) throw damaged(`has version ${version}, and only 1 to 3 are known`);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const length = version === 1 ? view.getUint16(8, true) : view.getUint32(8, true);
  if (length > LONGEST) throw damaged(`claims ${length} bytes, beyond the limit of ${LONGEST}`);
  if (start + length > bytes.length) throw damaged('is cut short');

  const text = new TextDecoder().decode(bytes.subarray(start, start + length)).replace(/\s+/g, '');
  const entry = (key: string, value: string) => new RegExp(`['"]${key}['"]:${value}`).exec(text)?.[1];
  if (entry('descr', '(\\[)')) throw invalidInput('The array has named fields. Save one of them, as a plain array.');
  const descr = entry('descr', `['"]([^'"]*)['"]`);
  const order = entry('fortran_order', '(True|False)');
  const shape = entry('shape', '\\(([^()]*)\\)')?.split(',');
  if (descr === undefined || !order || !shape) throw damaged("lacks its 'descr', 'fortran_order' or 'shape'");
  if (shape.at(-1) === '') shape.pop();
  // Python 2 wrote an L after each length.
  if (!shape.every((n) => /^\d{1,15}L?$/.test(n))) throw damaged('has a shape that is no list of whole numbers');
  return { descr, fortranOrder: order === 'True', shape: shape.map((n) => parseInt(n)), offset: start + length };
}

/** Version 1, in C order. */
export function writeHeader(descr: string, shape: readonly number[]): Uint8Array {
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${showShape(shape)}, }`;
  const length = ALIGNMENT * Math.ceil((text.length + 11) / ALIGNMENT) - 10;
  const head = `${MAGIC}\x01\x00${String.fromCharCode(length & 255, length >> 8)}${text.padEnd(length - 1)}\n`;
  return Uint8Array.from(head, (character) => character.charCodeAt(0));
}
