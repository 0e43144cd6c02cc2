// Orders a triangular solve for a parallel machine. A task finds one value from those of earlier tasks, and the tasks
// of a level are independent. A long row becomes a tree of short tasks.
import { lowerBound, type Rows, type SquareMatrix } from '../matrix/square-matrix.js';

/** The most earlier values that one task reads. */
const FAN_IN = 64;
/** In place of a row, for a task that only sums a piece of one. */
export const NO_ROW = 2 ** 32 - 1;

/**
 * Tasks in level order, as rows. A task's first entry names its row of the matrix and weighs that row's input; the
 * others name earlier tasks and weigh their values.
 */
export interface Schedule extends Rows {
  /** The first task of each level, and then the number of tasks. */
  levels: Uint32Array;
}

/** Plans yᵢ = weight(i)·inputᵢ − Σ aᵢⱼyⱼ / aᵢᵢ, with j over one triangle of the matrix. */
export function scheduleTriangle(
  matrix: SquareMatrix,
  triangle: 'lower' | 'upper',
  weight: (row: number) => number,
): Schedule {
  const { diagonal, offsets, columns, values } = matrix;
  const size = diagonal.length;
  const tasks = new TaskList(size, columns.length);
  const taskOfRow = new Uint32Array(size);
  const lower = triangle === 'lower';
  for (let step = 0; step < size; step++) {
    const row = lower ? step : size - 1 - step;
    const middle = lowerBound(matrix, row, row);
    const [start, end] = lower ? [offsets[row], middle] : [middle, offsets[row + 1]];
    const read = (at: number) => tasks.read(taskOfRow[columns[at]], -values[at] / diagonal[row]);
    taskOfRow[row] = tasks.addTree(row, weight(row), start, end, read);
  }
  return tasks.inLevelOrder();
}

/** Tasks in the order of their making. */
class TaskList implements Rows {
  readonly offsets: Uint32Array;
  readonly columns: Uint32Array;
  readonly values: Float64Array;
  readonly #levels: Uint32Array;
  #count = 0;
  #entries = 0;
  #depth = 0;

  constructor(rows: number, entries: number) {
    const pieces = Math.ceil((4 * entries) / FAN_IN);
    this.offsets = new Uint32Array(rows + pieces + 1);
    this.#levels = new Uint32Array(rows + pieces);
    this.columns = new Uint32Array(rows + entries + 2 * pieces);
    this.values = new Float64Array(this.columns.length);
  }

  /** Adds a task that calls `read` for each index of a range, by way of further tasks if that is long. */
  addTree(row: number, weight: number, start: number, end: number, read: (index: number) => void): number {
    if (end - start > FAN_IN) {
      const first = this.#count;
      for (let at = start; at < end; at += FAN_IN) this.addTree(NO_ROW, 0, at, Math.min(end, at + FAN_IN), read);
      return this.addTree(row, weight, first, this.#count, (piece) => this.read(piece, 1));
    }
    this.#push(row, weight);
    for (let at = start; at < end; at++) read(at);
    this.#depth = Math.max(this.#depth, this.#levels[this.#count] + 1);
    this.offsets[this.#count + 1] = this.#entries;
    return this.#count++;
  }

  /** Makes the task that is being added read an earlier one. */
  read(task: number, weight: number): void {
    this.#push(task, weight);
    this.#levels[this.#count] = Math.max(this.#levels[this.#count], this.#levels[task] + 1);
  }

  #push(column: number, value: number): void {
    this.columns[this.#entries] = column;
    this.values[this.#entries++] = value;
  }

  inLevelOrder(): Schedule {
    const count = this.#count;
    const levels = new Uint32Array(this.#depth + 1);
    for (let task = 0; task < count; task++) levels[this.#levels[task] + 1]++;
    for (let level = 0; level < this.#depth; level++) levels[level + 1] += levels[level];
    const free = levels.slice();
    const places = this.#levels.subarray(0, count).map((level) => free[level]++);
    const offsets = new Uint32Array(count + 1);
    places.forEach((place, task) => (offsets[place + 1] = this.offsets[task + 1] - this.offsets[task]));
    for (let place = 0; place < count; place++) offsets[place + 1] += offsets[place];
    const columns = new Uint32Array(this.#entries);
    const values = new Float64Array(this.#entries);
    places.forEach((place, task) => {
      const head = this.offsets[task];
      for (let from = head, to = offsets[place]; from < this.offsets[task + 1]; from++, to++) {
        columns[to] = from === head ? this.columns[from] : places[this.columns[from]];
        values[to] = this.values[from];
      }
    });
    return { levels, offsets, columns, values };
  }
}
