// Eigenproblems of projected matrices, on the host.
import { generalEigen, luSolver, symmetricEigen, thinQr } from '../dense/small.js';
import { wholeDot } from '../dense/lines.js';
import { columnsOf, identity, range, type Columns } from './columns.js';

export interface Pairs {
  values: number[];
  /** A complex pair is adjacent, the positive part first. Its two vectors are the real and the imaginary part of the first's. */
  imaginary: number[];
  vectors: Columns;
}

function byRows(matrix: Columns): Float64Array {
  const values = new Float64Array(matrix.length * matrix[0].length);
  matrix.forEach((column, j) => column.forEach((value, i) => (values[i * matrix.length + j] = value)));
  return values;
}

const fromRows = (values: Float64Array, columns: number) =>
  columnsOf(values.length / columns, columns, (i, j) => values[i * columns + j]);

/** The QR algorithm errs by ε times the largest entry, which is too much for an eigenvalue this many times smaller. */
const GRADED = 1e4;
const MOST_SWEEPS = 30;

/** Ascending. The first `wanted` diagonal entries tell the size of the eigenvalues that must be accurate. */
export function symmetricPairs(matrix: Columns, wanted = 0): Pairs {
  const size = matrix.length;
  const diagonal = matrix.map((column, j) => Math.abs(column[j]));
  const imaginary = range(size).fill(0);
  if (Math.max(...diagonal) > GRADED * Math.min(...diagonal.slice(0, wanted))) return { ...jacobi(matrix), imaginary };
  const { values, vectors } = symmetricEigen(byRows(matrix), size);
  return { values: [...values], imaginary, vectors: fromRows(vectors, size) };
}

/** Cyclic Jacobi rotations, which keep the small eigenvalues of a graded matrix (Demmel and Veselić, 1992). */
function jacobi(matrix: Columns): Omit<Pairs, 'imaginary'> {
  const size = matrix.length;
  const a = matrix.map((column) => column.slice());
  const vectors = identity(size);
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const [app, aqq, apq] = [a[p][p], a[q][q], a[p][q]];
        if (!(Math.abs(apq) > Number.EPSILON * Math.sqrt(Math.abs(app * aqq)))) continue;
        rotated = true;
        const cotangent = (aqq - app) / (2 * apq);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
        rotate(a[p], a[q], tangent);
        rotate(vectors[p], vectors[q], tangent);
        [a[p][p], a[q][q], a[p][q], a[q][p]] = [app - tangent * apq, aqq + tangent * apq, 0, 0];
        for (let i = 0; i < size; i++) {
          a[i][p] = a[p][i];
          a[i][q] = a[q][i];
        }
      }
    }
  }
  const order = range(size).sort((i, j) => a[i][i] - a[j][j]);
  return { values: order.map((j) => a[j][j]), vectors: order.map((j) => vectors[j]) };
}

function rotate(x: Float64Array, y: Float64Array, tangent: number): void {
  const cosine = 1 / Math.hypot(1, tangent);
  const sine = tangent * cosine;
  for (let i = 0; i < x.length; i++) {
    const held = x[i];
    x[i] = cosine * held - sine * y[i];
    y[i] = sine * held + cosine * y[i];
  }
}

export function generalPairs(matrix: Columns): Pairs {
  const { values, imaginary, vectors } = generalEigen(byRows(matrix), matrix.length);
  return { values: [...values], imaginary: [...imaginary], vectors: fromRows(vectors, matrix.length) };
}

/** The condition numbers of the first eigenvalues: the lengths of the left vectors that are dual to the right ones. */
export function conditionNumbers(vectors: Columns, count: number): number[] {
  const solve = luSolver(
    vectors.flatMap((vector) => [...vector]),
    vectors.length,
  );
  return range(count).map((j) => {
    const left = solve?.(vectors.map((_, i) => +(i === j)));
    return left ? Math.sqrt(wholeDot(left, left) * wholeDot(vectors[j], vectors[j])) : Infinity;
  });
}

/** Orthonormal columns whose span holds the given ones, even if those are dependent. */
export const orthonormalised = (matrix: Columns) =>
  fromRows(thinQr(byRows(matrix), matrix[0].length, matrix.length).q, matrix.length);

/** The order of ascending `key`, in which complex pairs stay together. */
export function pairOrder(
  { values, imaginary }: Omit<Pairs, 'vectors'>,
  key: (real: number, imaginary: number) => number,
) {
  const keys = values.map((value, j) => key(value, Math.abs(imaginary[j])));
  return range(values.length)
    .filter((j) => imaginary[j] >= 0)
    .sort((i, j) => (keys[i] === keys[j] ? 0 : keys[i] - keys[j]))
    .flatMap((j) => (imaginary[j] > 0 ? [j, j + 1] : [j]));
}

export const picked = ({ values, imaginary, vectors }: Pairs, order: number[]): Pairs => ({
  values: order.map((j) => values[j]),
  imaginary: order.map((j) => imaginary[j]),
  vectors: order.map((j) => vectors[j]),
});
