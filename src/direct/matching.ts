// The matching of rows to columns with the largest product of entries, by shortest augmenting paths (Duff and Koster,
// 2001). Its dual variables scale the matched entries to 1, and all others to at most 1.
import type { Steps } from '../base/steps.js';
import type { Rows } from '../matrix/square-matrix.js';
import { structurallySingular } from './errors.js';
import { Heap } from './heap.js';

export interface Matching {
  /** The row of each column. */
  rows: Int32Array;
  /** log₂ of the scale of each row and column. */
  rowDuals: Float64Array;
  columnDuals: Float64Array;
}

const FREE = -1;
/** Costs are multiples of 1 / GRID, so that their sums are exact and ties are seen. */
const GRID = 64;

/** `matrix` includes its diagonal, and no zero. Throws if some row can have no column of its own. */
export function* matchRows(matrix: Rows): Steps<Matching> {
  const { offsets, columns } = matrix;
  const size = offsets.length - 1;
  const costs = matrix.values.map((value) => -Math.round(GRID * Math.log2(Math.abs(value))) / GRID);
  const rows = new Int32Array(size).fill(FREE);
  const columnOf = new Int32Array(size).fill(FREE);
  const rowDuals = new Float64Array(size).fill(Infinity);
  const columnDuals = new Float64Array(size);
  const slack = (row: number, at: number) => costs[at] - rowDuals[row] - columnDuals[columns[at]];
  yield;

  // Most rows can simply take their largest entry, and the diagonal one if that is among them.
  for (let row = 0; row < size; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) rowDuals[row] = Math.min(rowDuals[row], costs[at]);
  }
  for (const anyColumn of [false, true]) {
    for (let row = 0; row < size; row++) {
      for (let at = offsets[row]; at < offsets[row + 1] && columnOf[row] === FREE; at++) {
        const column = columns[at];
        if ((anyColumn || column === row) && rows[column] === FREE && slack(row, at) === 0) {
          rows[(columnOf[row] = column)] = row;
        }
      }
    }
  }

  const distances = new Float64Array(size).fill(Infinity);
  const cameFrom = new Int32Array(size);
  const settledBy = new Int32Array(size).fill(FREE);
  const heap = new Heap();

  /** Dijkstra's search by slack, from a free row to the nearest free column. */
  function augment(start: number): void {
    const touched: number[] = [];
    let end = FREE;
    let shortest = Infinity;
    heap.size = 0;
    for (let row = start, distance = 0; distance < shortest;) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        const column = columns[at];
        const through = distance + slack(row, at);
        if (through >= distances[column] || through >= shortest) continue;
        if (distances[column] === Infinity) touched.push(column);
        distances[column] = through;
        cameFrom[column] = row;
        // Among equals the earliest goes first, which keeps the search near its start.
        if (rows[column] !== FREE) heap.push(column, through + touched.length / (2 * GRID * size));
        else [end, shortest] = [column, through];
      }
      let nearest = FREE;
      while (heap.size > 0 && (nearest === FREE || settledBy[nearest] === start)) nearest = heap.pop();
      if (nearest === FREE || settledBy[nearest] === start) break;
      settledBy[nearest] = start;
      row = rows[nearest];
      distance = distances[nearest];
    }
    if (end === FREE) throw structurallySingular(start);
    rowDuals[start] += shortest;
    for (const column of touched) {
      const gain = shortest - distances[column];
      distances[column] = Infinity;
      if (gain <= 0) continue;
      columnDuals[column] -= gain;
      rowDuals[rows[column]] += gain;
    }
    for (let column = end; column !== FREE;) {
      const row = (rows[column] = cameFrom[column]);
      [column, columnOf[row]] = [columnOf[row], column];
    }
  }

  for (let row = 0; row < size; row++) {
    if (columnOf[row] !== FREE) continue;
    augment(row);
    yield;
  }
  return { rows, rowDuals, columnDuals };
}
