// @ts-check
import { createSparseSolver, GridsolveError, readMatrixMarket, writeMatrixMarket } from 'gridsolve';
import { measureSolve, relativeError } from './measure.js';

/** @typedef {import('gridsolve').CsrMatrix} CsrMatrix */

const PHASES = { ordering: 'Order', factoring: 'Factor' };

/** @param {File} file @returns {Promise<CsrMatrix>} */
const read = (file) =>
  readMatrixMarket(file).catch((error) => {
    throw error instanceof GridsolveError ? new GridsolveError(error.code, `${file.name}: ${error.message}`) : error;
  });

/** A·1, which for a single column is that column. @param {CsrMatrix} matrix */
const rowSums = ({ rows, rowOffsets, values }) =>
  Float64Array.from({ length: rows }, (_, row) => {
    let sum = 0;
    for (let k = rowOffsets[row]; k < rowOffsets[row + 1]; k++) sum += values[k];
    return sum;
  });

/** A column or a row of `length` values. @param {File} file @param {number} length */
async function readVector(file, length) {
  const matrix = await read(file);
  const { rows, columns, columnIndices, values } = matrix;
  if (rows === length && columns === 1) return rowSums(matrix);
  if (rows !== 1 || columns !== length) {
    const message = `${file.name} is ${rows} × ${columns}, but the right-hand side must be ${length} × 1.`;
    throw new GridsolveError('invalid-input', message);
  }
  const vector = new Float64Array(length);
  columnIndices.forEach((column, k) => (vector[column] = values[k]));
  return vector;
}

/** @param {import('./measure.js').Job} job @param {import('./measure.js').ShowProgress} show @param {File[]} files */
export async function solveMatrix(job, show, [matrixFile, rhsFile]) {
  const matrix = await read(matrixFile);
  const { rows, columns, values } = matrix;
  const rhs = rhsFile ? await readVector(rhsFile, rows) : rowSums(matrix);
  const { solution, measured } = await measureSolve(job, show, {
    create: (context, options) =>
      createSparseSolver(context, matrix, {
        ...options,
        onProgress: ({ phase, fraction }) => show({ label: PHASES[phase], fraction }),
      }),
    rhs: () => rhs,
    residualFloor: 10,
  });
  // A wide matrix takes many x to A·1, and the one of least norm is seldom all ones.
  const known = !rhsFile && rows >= columns;
  return {
    ...measured,
    problem: `${matrixFile.name}, ${rows} × ${columns} with ${values.length} entries; b = ${rhsFile?.name ?? 'A·1'}`,
    errors: known ? { 'the solution of all ones': relativeError(solution, new Float64Array(columns).fill(1)) } : {},
    output: writeMatrixMarket(solution),
  };
}
