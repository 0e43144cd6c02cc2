// The solution into its files, a piece at a time. They have the bytes that the command writes from a whole array.
import type { Grid } from '../../discretisation/discretisation.js';
import { bytesOf } from '../../files/numbers.js';
import { writeHeader } from '../../files/numpy/header.js';
import { writeImage } from '../../files/vtk/write.js';
import type { Output } from '../engine.js';
import { OpenFile } from './open-file.js';
import type { Solution } from './solution.js';

/** What the values lie on. A matrix's unknowns have no grid. */
export interface Layout {
  size: readonly number[];
  grid?: Grid;
  /** The field's. */
  name: string;
}

type Format = (solution: Solution, layout: Layout) => AsyncIterable<Uint8Array | string>;

async function* npy(solution: Solution, { size }: Layout) {
  yield writeHeader('<f8', size.toReversed());
  for await (const { values } of solution.pieces()) yield bytesOf(values);
}

async function* csv(solution: Solution, { size }: Layout) {
  const width = size.length > 1 ? size[0] : 1;
  for await (const { first, values } of solution.pieces()) {
    yield Array.from(values, (value, n) => `${value}${(first + n + 1) % width ? ',' : '\n'}`).join('');
  }
}

async function* mtx(solution: Solution) {
  yield `%%MatrixMarket matrix array real general\n${solution.length} 1\n`;
  for await (const { values } of solution.pieces()) yield `${values.join('\n')}\n`;
}

/** The file of an empty array, with the real one's count and bytes in place of its own. */
async function* vti(solution: Solution, { grid, name }: Layout) {
  const counted = (bytes: number) => Buffer.from(BigUint64Array.of(BigInt(bytes)).buffer);
  const empty = writeImage(grid!, [{ name, values: new Float64Array(), components: 1, count: solution.length }]);
  const [head, tail] = Buffer.from(empty).toString().split(counted(0).toString('base64'));
  yield head;
  let left: Buffer = counted(8 * solution.length);
  for await (const { values } of solution.pieces()) {
    const bytes = Buffer.concat([left, bytesOf(values)]);
    const whole = bytes.length - (bytes.length % 3);
    yield bytes.toString('base64', 0, whole);
    left = bytes.subarray(whole);
  }
  yield left.toString('base64') + tail;
}

export const STREAMED: Partial<Record<Output['format'], Format>> = { npy, csv, mtx, vti };

export async function writeParts(path: string, parts: ReturnType<Format> | Iterable<Uint8Array>): Promise<void> {
  const file = new OpenFile(path, 'w');
  try {
    for await (const part of parts) file.write(part);
  } finally {
    file.close();
  }
}
