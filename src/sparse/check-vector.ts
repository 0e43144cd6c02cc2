import { isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';

/** A right-hand side or guess: a constant, or one finite value for `each` row or column. */
export function checkVector(name: string, values: unknown, rows: number, each = 'row'): number | ArrayLike<number> {
  if (Number.isFinite(values)) return values as number;
  if (!isArrayLike(values) || values.length !== rows) {
    const given = (values as CsrMatrix | undefined)?.rowOffsets
      ? "a matrix: for one column, pass its 'values'"
      : show(values);
    throw invalidInput(`${name} must be a finite number or ${rows} values, one for each ${each}, but is ${given}.`);
  }
  for (let row = 0; row < rows; row++) {
    if (!Number.isFinite(values[row])) {
      throw invalidInput(`${name} is ${show(values[row])} in row ${row}. Every value must be a finite number.`);
    }
  }
  return values;
}
