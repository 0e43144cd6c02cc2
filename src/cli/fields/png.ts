// A mask from a picture, the way up that the command draws: its top row is at yMax.
import { inflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { invalidInput } from '../../base/errors.js';
import { startsWith } from '../../files/bytes.js';
import { MAX_PIXELS } from '../limits.js';
import type { FieldFile } from '../problem/types.js';
import { showSize } from './shape.js';

/** The signature, and the start of the first chunk, which has the width and the height. */
const HEAD = '\x89PNG\r\n\x1a\n\0\0\0\rIHDR';
const FIRST_CHUNK_END = 33;

/** pngjs would believe a second header, and inflates an interlaced picture without a bound. */
function checkChunks(bytes: Buffer, width: number, height: number): void {
  const parts = [];
  for (let at = FIRST_CHUNK_END; !startsWith(bytes, 'IEND', at + 4); at += 12 + bytes.readUInt32BE(at)) {
    if (startsWith(bytes, 'IHDR', at + 4)) throw new Error('A second header');
    if (startsWith(bytes, 'IDAT', at + 4)) parts.push(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at)));
  }
  const [depth, colourType] = bytes.subarray(24);
  const bits = depth * [1, 0, 3, 1, 2, 0, 4][colourType];
  const least = Math.ceil((width * bits) / 8) * height + height;
  // Interlacing adds a few bytes a row.
  if (inflateSync(Buffer.concat(parts), { maxOutputLength: least + 4 * height + 64 }).length < least) {
    throw new Error('Too few pixels');
  }
}

/** Set where a pixel is opaque and light, or with `invert` opaque and dark. */
export function readPngMask({ name, key, invert }: FieldFile, given: Uint8Array, size: readonly number[]): Uint8Array {
  const bytes = Buffer.from(given.buffer, given.byteOffset, given.length);
  if (!startsWith(bytes, HEAD) || bytes.length < FIRST_CHUNK_END) {
    throw invalidInput(`${name} is no PNG picture. Export it as one.`);
  }
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  const [nx, ny = 1, nz = 1] = size;
  const found = `${name} has ${width} × ${height} pixels`;
  if (width * height > MAX_PIXELS)
    throw invalidInput(`${found}, beyond the limit of ${MAX_PIXELS}. Use a smaller one.`);
  if (width !== nx || height !== ny || nz > 1) {
    const remedy = nz > 1 ? 'In 3D, use a .npy file.' : 'Scale the picture, or change grid.size.';
    throw invalidInput(`${found}, but ${key} needs one for each point of the ${showSize(size)} grid. ${remedy}`);
  }
  let data: Buffer;
  try {
    checkChunks(bytes, width, height);
    ({ data } = PNG.sync.read(bytes));
  } catch {
    throw invalidInput(`${name} is damaged or cut short. Export the picture again.`);
  }
  const mask = new Uint8Array(nx * ny).map((_, index) => {
    const at = 4 * ((ny - 1 - Math.floor(index / nx)) * nx + (index % nx));
    const light = 0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2] > 127.5;
    return Number(data[at + 3] > 127 && light !== Boolean(invert));
  });
  if (mask.includes(1) || data.every((byte, at) => byte === data[at % 4])) return mask;
  throw invalidInput(
    `${name} has a drawing but no ${invert ? 'dark' : 'light'} pixel, so ${key} would be empty. ` +
      `Draw it in ${invert ? 'black, or leave out' : 'white, or add'} "invert": true.`,
  );
}
