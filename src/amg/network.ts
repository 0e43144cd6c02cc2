// The form in which every level is kept. A diagonal entry would lose a leak of 1e-13 beside links of 1.
import type { Rows } from '../matrix/square-matrix.js';

/**
 * (A·e)ᵢ = Σ values·(eᵢ − eₙ) + leakᵢ·eᵢ: the values are conductances, −aᵢₙ, and the leak is the row's sum. Either may
 * be negative. Columns are in any order. A point whose row is 0 is no unknown.
 */
export interface Network extends Rows {
  leak: Float64Array;
}

export const emptyNetwork = (): Network => ({ ...new RowBuilder(0, 0).finish(), leak: new Float64Array() });

export function diagonalOf({ offsets, values, leak }: Network): Float64Array {
  const diagonal = leak.slice();
  for (let row = 0; row < leak.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) diagonal[row] += values[at];
  }
  return diagonal;
}

/** Row i lists the points from `offsets[i]` up to `offsets[i + 1]`. */
export type Graph = Pick<Rows, 'offsets' | 'columns'>;

/** The transpose of a matrix with `width` columns, or the reverse of a graph. */
export function transposeRows(matrix: Rows, width: number): Rows;
export function transposeRows(graph: Graph, width: number): Graph;
export function transposeRows({ offsets, columns, values }: Graph & Partial<Rows>, width: number): Graph {
  const starts = new Uint32Array(width + 1);
  for (let at = 0; at < columns.length; at++) starts[columns[at] + 1]++;
  for (let row = 0; row < width; row++) starts[row + 1] += starts[row];
  const result = { offsets: starts.slice(), columns: columns.slice(), values: values?.slice() };
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const to = starts[columns[at]]++;
      result.columns[to] = row;
      if (values) result.values![to] = values[at];
    }
  }
  return result;
}

export function transposeNetwork(network: Network): Network {
  const size = network.leak.length;
  const rows = transposeRows(network, size);
  const linkSums = diagonalOf({ ...rows, leak: new Float64Array(size) });
  return { ...rows, leak: diagonalOf(network).map((entry, row) => entry - linkSums[row]) };
}

/** Collects rows whose lengths are not known beforehand. */
export class RowBuilder {
  readonly #offsets: Uint32Array;
  #columns: Uint32Array;
  #values: Float64Array;
  #count = 0;

  constructor(rows: number, expectedEntries: number) {
    this.#offsets = new Uint32Array(rows + 1);
    this.#columns = new Uint32Array(expectedEntries + 16);
    this.#values = new Float64Array(expectedEntries + 16);
  }

  push(column: number, value: number): void {
    if (this.#count === this.#columns.length) this.#grow();
    this.#columns[this.#count] = column;
    this.#values[this.#count++] = value;
  }

  endRow(row: number): void {
    this.#offsets[row + 1] = this.#count;
  }

  finish(): Rows {
    const count = this.#count;
    return { offsets: this.#offsets, columns: this.#columns.slice(0, count), values: this.#values.slice(0, count) };
  }

  #grow(): void {
    const [columns, values] = [this.#columns, this.#values];
    (this.#columns = new Uint32Array(2 * columns.length)).set(columns);
    (this.#values = new Float64Array(2 * values.length)).set(values);
  }
}
