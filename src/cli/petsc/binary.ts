// PETSc's binary form. Numbers are big-endian, and every integer has the width of the build's indices.
//
//   vector:  1211214, length, values
//   matrix:  1211216, rows, columns, entries, each row's length, all the column indices, all the values
import type { OpenFile } from './open-file.js';

const VECTOR_ID = 1211214;
export const MATRIX_ID = 1211216;

export type IndexBytes = 4 | 8;

export function encodeIndices(values: ArrayLike<number>, width: IndexBytes): DataView {
  const view = new DataView(new ArrayBuffer(width * values.length));
  for (let n = 0; n < values.length; n++) {
    if (width === 8) view.setUint32(8 * n, values[n] / 2 ** 32);
    view.setUint32(width * (n + 1) - 4, values[n]);
  }
  return view;
}

export const encodeReals = (values: Float64Array) => Buffer.from(values.slice().buffer).swap64();

export class VectorFile {
  readonly #file: OpenFile;
  readonly #width: IndexBytes;

  constructor(file: OpenFile, width: IndexBytes) {
    this.#file = file;
    this.#width = width;
  }

  get length(): number {
    return (this.#file.size - 2 * this.#width) / 8;
  }

  read(first: number, count: number): Float64Array {
    const bytes = this.#file.read(2 * this.#width + 8 * first, 8 * count).swap64();
    return new Float64Array(bytes.buffer, 0, bytes.length / 8);
  }

  overwrite(values: Float64Array, first: number): void {
    this.#file.write(encodeReals(values), 2 * this.#width + 8 * first);
  }

  append(values: Float64Array): void {
    const length = Math.max(0, this.length);
    this.#file.write(encodeIndices([VECTOR_ID, length + values.length], this.#width), 0);
    this.overwrite(values, length);
  }
}
