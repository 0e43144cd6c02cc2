import { isArrayLike, show } from '../../base/checks.js';
import { GridsolveError, invalidInput } from '../../base/errors.js';
import { checkCsrMatrix } from '../../matrix/check-matrix.js';
import type { CsrMatrix } from '../../matrix/csr-matrix.js';

const LINES_PER_BLOCK = 4096;

/** The shortest text that reads back as the same f64. */
const spell = (value: number) => (Object.is(value, -0) ? '-0' : String(value));

/**
 * The text of a Matrix Market file that keeps every bit: `coordinate real general` for a matrix, and
 * `array real general` with one column for a vector, such as a right-hand side or a solution.
 */
export function writeMatrixMarket(matrix: CsrMatrix | ArrayLike<number>): string {
  if (isArrayLike(matrix)) {
    for (let n = 0; n < matrix.length; n++) {
      if (Number.isFinite(matrix[n])) continue;
      throw invalidInput(`The vector is ${show(matrix[n])} at index ${n}. Every value must be a finite number.`);
    }
    return compose('array', [matrix.length, 1], matrix.length, (n) => spell(matrix[n]));
  }
  checkCsrMatrix(matrix);
  const { rows, columns, rowOffsets, columnIndices, values } = matrix;
  let row = 0;
  return compose('coordinate', [rows, columns, rowOffsets[rows]], rowOffsets[rows], (n) => {
    while (n >= rowOffsets[row + 1]) row++;
    return `${row + 1} ${columnIndices[n] + 1} ${spell(values[n])}`;
  });
}

/** Asks for the lines in order, and joins them in blocks so that few small strings are alive at once. */
function compose(format: string, sizes: number[], count: number, lineAt: (n: number) => string): string {
  let text = `%%MatrixMarket matrix ${format} real general\n${sizes.join(' ')}\n`;
  try {
    for (let first = 0; first < count; first += LINES_PER_BLOCK) {
      const lines = Array.from({ length: Math.min(LINES_PER_BLOCK, count - first) }, (_, n) => lineAt(first + n));
      text += `${lines.join('\n')}\n`;
    }
  } catch (cause) {
    const message = `${count} entries are more text than one string can hold. Write the matrix in blocks of rows.`;
    throw new GridsolveError('out-of-memory', message, { cause });
  }
  return text;
}
