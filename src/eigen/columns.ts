// Small matrices on the host, as lists of columns.
import { wholeDot } from '../dense/lines.js';

export type Columns = Float64Array[];

export function columnsOf(rows: number, columns: number, entry: (i: number, j: number) => number): Columns {
  return Array.from({ length: columns }, (_, j) => {
    const column = new Float64Array(rows);
    for (let i = 0; i < rows; i++) column[i] = entry(i, j);
    return column;
  });
}

export const identity = (size: number, factor = 1) => columnsOf(size, size, (i, j) => (i === j ? factor : 0));

export const range = (count: number, first = 0) => Array.from({ length: count }, (_, i) => first + i);

/** y += factor·x */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += factor * x[i];
}

export function scaled(x: Float64Array, factor: number): Float64Array {
  const y = new Float64Array(x.length);
  addMultiple(y, factor, x);
  return y;
}

/** matrix·x */
export function times(matrix: Columns, x: Float64Array): Float64Array {
  const y = new Float64Array(matrix[0].length);
  x.forEach((factor, j) => factor && addMultiple(y, factor, matrix[j]));
  return y;
}

export const isFiniteMatrix = (matrix: Columns) => matrix.every((column) => column.every(Number.isFinite));

/**
 * Gram-Schmidt on the unit vectors `order`, in the inner product `gram`. A vector is left out, as undefined, if making it
 * orthogonal to the earlier ones would amplify the errors of `gram` by more than `mostGrowth`.
 */
export function orthonormalBasis(gram: Columns, order: number[], mostGrowth: number): (Float64Array | undefined)[] {
  const kept: { vector: Float64Array; image: Float64Array }[] = [];
  return order.map((index) => {
    const vector = new Float64Array(gram.length);
    vector[index] = 1;
    for (let pass = 0; pass < 2; pass++) {
      for (const earlier of kept) addMultiple(vector, -wholeDot(earlier.image, vector), earlier.vector);
    }
    const image = times(gram, vector);
    const square = wholeDot(vector, image);
    const terms = vector.reduce((sum, value, i) => sum + value * value * Math.abs(gram[i][i]), 0);
    if (!(square * mostGrowth > terms)) return undefined;
    kept.push({ vector: scaled(vector, square ** -0.5), image: scaled(image, square ** -0.5) });
    return kept.at(-1)!.vector;
  });
}
