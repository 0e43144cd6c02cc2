// A Matrix Market system, and its right-hand side.
import { invalidInput } from '../../base/errors.js';
import { readMatrixMarket, type CsrMatrix } from '../../index.js';
import { extensionOf, naming, readInput } from '../input-file.js';
import { MAX_BYTES } from '../limits.js';
import type { InputFile } from '../problem/types.js';
import { loadField } from './load.js';
import { MATRIX_RHS } from './shape.js';

async function readMatrix(file: InputFile): Promise<CsrMatrix> {
  const bytes = await readInput(file, MAX_BYTES.mtx, 'Use a smaller matrix.');
  return naming(file.name, () => readMatrixMarket(bytes));
}

/** A·1, which for a single column is that column. */
const rowSums = ({ rows, rowOffsets, values }: CsrMatrix) =>
  new Float64Array(rows).map((_, row) => {
    let sum = 0;
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) sum += values[k];
    return sum;
  });

/** A column or a row of `length` values. */
async function readVector(file: InputFile, length: number): Promise<Float64Array> {
  const format = extensionOf(file.path);
  if (format === 'npy' || format === 'csv') {
    return Float64Array.from(await loadField({ ...file, format, key: MATRIX_RHS }, [length]));
  }
  const matrix = await readMatrix(file);
  const { rows, columns, columnIndices, values } = matrix;
  if (rows === length && columns === 1) return rowSums(matrix);
  if (rows !== 1 || columns !== length) {
    throw invalidInput(`${file.name} is ${rows} × ${columns}, but the right-hand side must be ${length} × 1.`);
  }
  const vector = new Float64Array(length);
  for (let k = 0; k < values.length; k++) vector[columnIndices[k]] = values[k];
  return vector;
}

/** Without `rhs`, b is A·1. */
export async function loadSystem({ source, rhs }: { source: InputFile; rhs?: InputFile }) {
  const matrix = await readMatrix(source);
  return { matrix, rhs: rhs ? await readVector(rhs, matrix.rows) : rowSums(matrix) };
}
