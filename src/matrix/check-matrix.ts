import { checkWholeNumber, isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { CsrMatrix } from './csr-matrix.js';

/** Refuses anything but a well-formed matrix with finite values. Columns may be in any order, and may repeat. */
export function checkCsrMatrix(matrix: CsrMatrix): void {
  if (typeof matrix !== 'object' || matrix === null || isArrayLike(matrix) || matrix instanceof Promise) {
    throw invalidInput(`matrix must be { rows, columns, rowOffsets, columnIndices, values }, but is ${show(matrix)}.`);
  }
  if ('matrix' in matrix) throw invalidInput("matrix is the whole result of assemble. Pass its 'matrix'.");
  const { rows, columns, rowOffsets, columnIndices, values } = matrix;
  checkWholeNumber('matrix.rows', rows, 0);
  checkWholeNumber('matrix.columns', columns, 0);
  for (const name of ['rowOffsets', 'columnIndices', 'values'] as const) {
    if (!isArrayLike(matrix[name]))
      throw invalidInput(`matrix.${name} must be an array, but is ${show(matrix[name])}.`);
  }
  checkOffsets(matrix);
  for (let row = 0; row < rows; row++) {
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) {
      const column = columnIndices[at];
      if (!(Number.isInteger(column) && column >= 0 && column < columns)) {
        throw invalidInput(
          `matrix has column ${show(column)} in row ${row}, which is out of range. Columns count from 0 to ${columns - 1}.`,
        );
      }
      if (!Number.isFinite(values[at])) {
        throw invalidInput(`matrix has ${show(values[at])} in row ${row}, column ${column}. Values must be finite.`);
      }
    }
  }
}

function checkOffsets({ rows, rowOffsets, columnIndices, values }: CsrMatrix): void {
  if (rowOffsets.length !== rows + 1) {
    throw invalidInput(`matrix.rowOffsets must have rows + 1 = ${rows + 1} values, but has ${rowOffsets.length}.`);
  }
  if (rowOffsets[0] !== 0) {
    throw invalidInput(`matrix.rowOffsets starts row 0 at ${show(rowOffsets[0])}. Offsets count from 0.`);
  }
  for (let row = 0; row < rows; row++) {
    const [start, end] = [rowOffsets[row], rowOffsets[row + 1]];
    if (!Number.isInteger(end) || end < start) {
      throw invalidInput(
        `matrix.rowOffsets goes from ${start} to ${show(end)} in row ${row}. Offsets are whole numbers that never decrease.`,
      );
    }
  }
  if (columnIndices.length !== rowOffsets[rows] || values.length !== rowOffsets[rows]) {
    throw invalidInput(
      `matrix.rowOffsets ends row ${rows - 1} at ${rowOffsets[rows]}, but there are ${columnIndices.length} ` +
        `columnIndices and ${values.length} values. All three must be the number of entries.`,
    );
  }
}
