import type { Rows } from '../matrix/square-matrix.js';

/** One sparse row as it is summed, after Gustavson. */
export class RowSum {
  /** The first `count` are the columns met so far. */
  readonly columns: Uint32Array;
  /** By column. */
  readonly values: Float64Array;
  count = 0;
  readonly #met: Uint8Array;
  readonly #shared: Uint32Array;

  constructor(width: number) {
    this.columns = new Uint32Array(width + 1);
    this.#shared = new Uint32Array(width + 1);
    this.values = new Float64Array(width);
    this.#met = new Uint8Array(width);
  }

  has(column: number): boolean {
    return this.#met[column] === 1;
  }

  add(column: number, value: number): void {
    if (!this.#met[column]) this.columns[this.count++] = column;
    this.#met[column] = 1;
    this.values[column] += value;
  }

  /** Adds a multiple of one row of a matrix. */
  addRow({ offsets, columns, values }: Rows, row: number, factor: number): void {
    const met = this.#met;
    const sums = this.values;
    let count = this.count;
    for (let at = offsets[row] | 0, end = offsets[row + 1] | 0; at < end; at++) {
      const column = columns[at];
      sums[column] += factor * values[at];
      // Written whether or not it is new: a branch here would be mispredicted all the time.
      this.columns[count] = column;
      count += 1 - met[column];
      met[column] = 1;
    }
    this.count = count;
  }

  /** Adds `amount` in all to the columns met so far, in proportion to a row's positive entries in them. */
  spread({ offsets, columns, values }: Rows, row: number, amount: number): void {
    const met = this.#met;
    const shared = this.#shared;
    let count = 0;
    for (let at = offsets[row] | 0, end = offsets[row + 1] | 0; at < end; at++) {
      shared[count] = at;
      count += met[columns[at]];
    }
    let total = 0;
    for (let n = 0; n < count; n++) if (values[shared[n]] > 0) total += values[shared[n]];
    const factor = amount / total;
    for (let n = 0; n < count; n++) {
      if (values[shared[n]] > 0) this.values[columns[shared[n]]] += factor * values[shared[n]];
    }
  }

  clear(): void {
    for (let n = 0; n < this.count; n++) this.values[this.columns[n]] = this.#met[this.columns[n]] = 0;
    this.count = 0;
  }
}
