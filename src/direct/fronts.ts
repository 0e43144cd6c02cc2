// The frontal matrices of the multifrontal method (Duff and Reid, 1983). A front sums the matrix's entries in its pivots'
// rows and columns, and the Schur complements that its children left on a stack. Indices are steps of the elimination.
import type { Block } from '../dense/block.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import { groupByKey, invert, withRoom } from './arrays.js';
import type { AssemblyTree } from './assembly-tree.js';

/** A front's `candidates` are its own pivots and those that its children delayed. Later rows and columns ascend. */
export interface Front {
  size: number;
  candidates: number;
  rows: Int32Array;
  columns: Int32Array;
}

/** A Schur complement, whose `candidates` are the delayed pivots. */
interface Remainder extends Front {
  parent: number;
  offset: number;
}

export class Assembler {
  readonly #tree: AssemblyTree;
  /** Whether only lower triangles are kept. */
  readonly #symmetric: boolean;
  readonly #entries: ReturnType<typeof arrowheads>;
  readonly #remainders: Remainder[] = [];
  readonly #rowPlaces: Int32Array;
  readonly #columnPlaces: Int32Array;
  readonly #seenBy: Int32Array;
  readonly #scratch: Int32Array;
  #stack: Float64Array = new Float64Array(0);
  #top = 0;
  #values: Float64Array = new Float64Array(0);

  constructor(matrix: SquareMatrix, tree: AssemblyTree, symmetric: boolean) {
    const size = tree.order.length;
    this.#tree = tree;
    this.#symmetric = symmetric;
    this.#entries = arrowheads(matrix, tree.order, symmetric);
    this.#rowPlaces = new Int32Array(size);
    this.#columnPlaces = new Int32Array(size);
    this.#seenBy = new Int32Array(size).fill(-1);
    this.#scratch = new Int32Array(size);
  }

  /** The rows and columns of a front, once all earlier ones are done. */
  outline(index: number): Front {
    const first = this.#tree.starts[index];
    const end = this.#tree.starts[index + 1];
    const { starts, members, rows: entryRows, columns: entryColumns } = this.#entries;
    const children = this.#remainders.slice(this.#firstChild(index));
    const border = this.#scratch;
    let count = 0;
    const meet = (step: number) => {
      if (step >= end && this.#seenBy[step] !== index) this.#seenBy[(border[count++] = step)] = index;
    };
    let candidates = end - first;
    for (let at = starts[first]; at < starts[end]; at++)
      meet(Math.max(entryRows[members[at]], entryColumns[members[at]]));
    for (const child of children) {
      candidates += child.candidates;
      for (let i = child.candidates; i < child.size; i++) meet(child.rows[i]);
    }
    const rows = new Int32Array(candidates + count);
    for (let step = first; step < end; step++) rows[step - first] = step;
    rows.set(border.subarray(0, count).sort(), candidates);
    const columns = this.#symmetric ? rows : rows.slice();
    let place = end - first;
    for (const child of children) {
      for (let i = 0; i < child.candidates; i++, place++) {
        rows[place] = child.rows[i];
        columns[place] = child.columns[i];
      }
    }
    return { size: rows.length, candidates, rows, columns };
  }

  /** The values of that front, which last until the next is assembled. */
  assemble(index: number, { size, rows, columns }: Front): Block {
    const values = (this.#values = withRoom(this.#values, size * size)).fill(0, 0, size * size);
    const [rowPlaces, columnPlaces] = [this.#rowPlaces, this.#columnPlaces];
    for (let i = 0; i < size; i++) rowPlaces[rows[i]] = columnPlaces[columns[i]] = i;
    const entries = this.#entries;
    const { starts } = this.#tree;
    for (let at = entries.starts[starts[index]]; at < entries.starts[starts[index + 1]]; at++) {
      const entry = entries.members[at];
      values[rowPlaces[entries.rows[entry]] * size + columnPlaces[entries.columns[entry]]] = entries.values[entry];
    }
    for (const child of this.#remainders.splice(this.#firstChild(index))) {
      this.#extendAdd(child, size);
      this.#top = Math.min(this.#top, child.offset);
    }
    return { values, offset: 0, stride: size };
  }

  /** Keeps what is left of the front after `pivots` steps, for its parent. */
  setAside(index: number, front: Front, pivots: number): void {
    const size = front.size - pivots;
    if (size === 0) return;
    const offset = this.#top;
    const stack = (this.#stack = withRoom(this.#stack, offset + size * size));
    const values = this.#values;
    let top = offset;
    for (let i = 0; i < size; i++) {
      const start = (pivots + i) * front.size + pivots;
      for (let at = start, end = start + (this.#symmetric ? i + 1 : size); at < end; at++) stack[top++] = values[at];
    }
    this.#top = top;
    const [rows, columns] = [front.rows.subarray(pivots), front.columns.subarray(pivots)];
    const parent = this.#tree.parents[index];
    this.#remainders.push({ size, candidates: front.candidates - pivots, rows, columns, parent, offset });
  }

  #firstChild(index: number): number {
    let first = this.#remainders.length;
    while (first > 0 && this.#remainders[first - 1].parent === index) first--;
    return first;
  }

  #extendAdd({ size, rows, columns, offset }: Remainder, stride: number): void {
    const places = this.#scratch;
    const values = this.#values;
    const stack = this.#stack;
    for (let j = 0; j < size; j++) places[j] = this.#columnPlaces[columns[j]];
    for (let i = 0, from = offset; i < size; i++) {
      const row = this.#rowPlaces[rows[i]] * stride;
      for (let j = 0, end = this.#symmetric ? i + 1 : size; j < end; j++) values[row + places[j]] += stack[from++];
    }
  }
}

/** The entries, grouped by the step that first needs them: the lesser of their row and column. */
function arrowheads(matrix: SquareMatrix, order: Int32Array, lowerOnly: boolean) {
  const steps = invert(order);
  const { length } = matrix.values;
  const [rows, columns, keys] = [0, 1, 2].map(() => new Int32Array(length + order.length));
  const values = new Float64Array(keys.length);
  values.set(matrix.values);
  values.set(matrix.diagonal, length);
  for (let i = 0; i < order.length; i++) {
    const row = (rows[length + i] = columns[length + i] = keys[length + i] = steps[i]);
    for (let at = matrix.offsets[i]; at < matrix.offsets[i + 1]; at++) {
      const column = (columns[at] = steps[matrix.columns[at]]);
      rows[at] = row;
      keys[at] = lowerOnly && column > row ? -1 : Math.min(row, column);
    }
  }
  return { ...groupByKey(keys, order.length), rows, columns, values };
}
