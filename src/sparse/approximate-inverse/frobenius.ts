// The M of least ‖A·M − I‖_F on the pattern of A, which is one small least-squares problem for each column. Where that
// pattern is no use, as around a zero on the diagonal, it grows as in Grote and Huckle's SPAI (1997).
import { fitInPlace } from '../../dense/gram-schmidt.js';
import { transpose, type SquareMatrix } from '../../matrix/square-matrix.js';
import { entryAt, gatherColumns, heaviest, neighboursOf, type SparseVector } from './sparse-rows.js';

/** The most unknowns and equations of a column's problem. They bound the work where A has dense rows or columns. */
const WIDTH = 32;
const HEIGHT = 512;
/** A column with ‖A·m − e‖₂² above this gains up to GROWTH entries, ROUNDS times at most. */
const POOR = 0.4;
const GROWTH = 4;
const ROUNDS = 5;
const WIDEST = WIDTH + GROWTH * ROUNDS;

interface Fit extends SparseVector {
  /** e − A·m */
  residual: SparseVector;
  /** ‖A·m − e‖₂² */
  misfit: number;
}

export function frobeniusInverse(matrix: SquareMatrix): SquareMatrix {
  const inverse = new InverseColumns(matrix);
  return gatherColumns(matrix.diagonal.length, (column) => inverse.column(column));
}

class InverseColumns {
  readonly #matrix: SquareMatrix;
  readonly #transposed: SquareMatrix;
  /** The squared norm of each column of A. */
  readonly #squares: Float64Array;
  /** Each row's place among the equations at hand, or −1. */
  readonly #places: Int32Array;
  readonly #work = new Float64Array((HEIGHT + WIDEST) * (WIDEST + 1));

  constructor(matrix: SquareMatrix) {
    this.#matrix = matrix;
    this.#transposed = transpose(matrix);
    this.#squares = matrix.diagonal.map((entry) => entry ** 2);
    matrix.columns.forEach((column, at) => (this.#squares[column] += matrix.values[at] ** 2));
    this.#places = new Int32Array(matrix.diagonal.length).fill(-1);
  }

  column(j: number): SparseVector {
    const size = (row: number) => Math.abs(entryAt(this.#transposed, j, row));
    let fit = this.#fit(j, [j, ...heaviest(neighboursOf(this.#transposed, j), WIDTH - 1, size)]);
    for (let round = 0; round < ROUNDS && fit.misfit > POOR; round++) {
      const more = this.#candidates(fit);
      if (more.length === 0) break;
      fit = this.#fit(j, [...fit.indices, ...more]);
    }
    return fit;
  }

  #fit(j: number, indices: number[]): Fit {
    const { diagonal, offsets, columns, values } = this.#transposed;
    const [places, work] = [this.#places, this.#work];
    const rows: number[] = [];
    const include = (row: number) => places[row] < 0 && (places[row] = rows.push(row) - 1);
    indices.forEach(include);
    const cut: number[] = [];
    for (const k of indices) {
      if (rows.length + offsets[k + 1] - offsets[k] > HEIGHT) cut.push(k);
      else for (let at = offsets[k]; at < offsets[k + 1]; at++) include(columns[at]);
    }
    // What a long column has in other rows becomes one equation of its own, which is exact if it is the only one.
    const height = rows.length + cut.length;
    work.fill(0, 0, height * (indices.length + 1));
    indices.forEach((k, n) => {
      const start = n * height;
      if (cut.includes(k)) {
        let rest = this.#squares[k];
        rows.forEach((row, i) => (rest -= (work[start + i] = entryAt(this.#transposed, k, row)) ** 2));
        work[start + rows.length + cut.indexOf(k)] = Math.sqrt(Math.max(0, rest));
        return;
      }
      work[start + places[k]] = diagonal[k];
      for (let at = offsets[k]; at < offsets[k + 1]; at++) work[start + places[columns[at]]] = values[at];
    });
    const target = height * indices.length;
    const own = target + places[j];
    work[own] = 1;
    for (const row of rows) places[row] = -1;
    const solution = fitInPlace(work, height, indices.length);
    // The residual is orthogonal to A·m, so its square is its own j-th entry.
    const residual = { indices: rows, values: work.subarray(target, target + rows.length) };
    return { indices, values: solution, residual, misfit: work[own] };
  }

  /** The columns of A outside the pattern that, each by itself, would take the most from the residual. */
  #candidates({ indices, residual }: Fit): number[] {
    const { diagonal, offsets, columns, values } = this.#matrix;
    const products = new Map<number, number>();
    const add = (column: number, term: number) => products.set(column, (products.get(column) ?? 0) + term);
    for (const i of heaviest([...residual.indices.keys()], WIDTH, (i) => Math.abs(residual.values[i]))) {
      const [row, value] = [residual.indices[i], residual.values[i]];
      add(row, value * diagonal[row]);
      // Row j comes first, and is read in full: a dense row then costs its length once, not once for each column.
      const end = i === 0 ? offsets[row + 1] : Math.min(offsets[row + 1], offsets[row] + 2 * WIDTH);
      for (let at = offsets[row]; at < end; at++) add(columns[at], value * values[at]);
    }
    for (const known of indices) products.delete(known);
    const gain = (column: number) => products.get(column)! ** 2 / this.#squares[column];
    const helpful = [...products.keys()].filter((column) => gain(column) > 0);
    return heaviest(helpful, GROWTH, gain);
  }
}
