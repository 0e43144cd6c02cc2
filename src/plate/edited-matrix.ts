// A symmetric matrix of which a few rows change, as they do round a rigid column.
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Form } from './columns.js';

/** Values by column. */
export type Row = Map<number, number>;

export class EditedMatrix {
  readonly #given: SquareMatrix;
  readonly #changed = new Map<number, Row>();

  constructor(matrix: SquareMatrix) {
    this.#given = matrix;
  }

  /** A becomes (I − a·bᵀ)ᵀ·A·(I − a·bᵀ) + extra·b·bᵀ, which is A − b·vᵀ − v·bᵀ for v = A·a − ½·(aᵀ·A·a + extra)·b. */
  transform(a: Form, b: Form, extra = 0): void {
    const v: Row = new Map();
    const addTo = (row: Row, at: number, value: number) => row.set(at, (row.get(at) ?? 0) + value);
    a.points.forEach((row, n) => this.#edit(row).forEach((value, at) => addTo(v, at, a.weights[n] * value)));
    const half = a.points.reduce((sum, row, n) => sum + a.weights[n] * v.get(row)!, extra) / 2;
    b.points.forEach((row, n) => addTo(v, row, -half * b.weights[n]));
    b.points.forEach((row, n) =>
      v.forEach((value, other) => {
        addTo(this.#edit(row), other, -b.weights[n] * value);
        addTo(this.#edit(other), row, -b.weights[n] * value);
      }),
    );
  }

  /** The rows and columns that are `kept`, which ascend, times a factor. */
  select(kept: Int32Array, factor: number): SquareMatrix {
    const given = this.#given;
    const renumbered = new Int32Array(given.diagonal.length).fill(-1);
    kept.forEach((row, n) => (renumbered[row] = n));
    const most = [...this.#changed.values()].reduce((sum, { size }) => sum + size, given.columns.length);
    const [diagonal, offsets] = [new Float64Array(kept.length), new Uint32Array(kept.length + 1)];
    const [columns, values] = [new Uint32Array(most), new Float64Array(most)];
    let count = 0;
    kept.forEach((row, n) => {
      const put = (column: number, value: number) => {
        if (column === row) diagonal[n] = factor * value;
        else if (renumbered[column] >= 0 && value !== 0) {
          columns[count] = renumbered[column];
          values[count++] = factor * value;
        }
      };
      const changed = this.#changed.get(row);
      if (changed) [...changed].sort(([a], [b]) => a - b).forEach(([column, value]) => put(column, value));
      else this.#forEachGiven(row, put);
      offsets[n + 1] = count;
    });
    return { diagonal, offsets, columns: columns.slice(0, count), values: values.slice(0, count) };
  }

  #forEachGiven(row: number, visit: (column: number, value: number) => void): void {
    const { diagonal, offsets, columns, values } = this.#given;
    visit(row, diagonal[row]);
    for (let at = offsets[row]; at < offsets[row + 1]; at++) visit(columns[at], values[at]);
  }

  #edit(row: number): Row {
    if (this.#changed.has(row)) return this.#changed.get(row)!;
    const entries: Row = new Map();
    this.#forEachGiven(row, (column, value) => entries.set(column, value));
    this.#changed.set(row, entries);
    return entries;
  }
}
