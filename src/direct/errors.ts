import { GridsolveError, invalidInput } from '../base/errors.js';

const SINGULAR_REMEDY =
  "Look for a missing constraint or a repeated equation. For a least-squares solution, use method 'lsqr'.";

export const structurallySingular = (row: number) =>
  invalidInput(
    `The matrix is singular whatever its values: row ${row} is empty, or one of several rows with entries in fewer columns than they are. ${SINGULAR_REMEDY}`,
  );

export const numericallySingular = (row: number) =>
  invalidInput(`The matrix is singular: to rounding, row ${row} is a combination of other rows. ${SINGULAR_REMEDY}`);

/** `ordering` is named as a remedy if the caller chose it. */
export function factorTooLarge(entries: number, mostEntries: number, symmetric: boolean, ordering: string) {
  const size = (count: number) => `${Math.round(count)} entries (${Math.ceil((8 * count) / 2 ** 20)} MiB)`;
  const reorder = ordering === 'auto' ? '' : "ordering 'auto', or ";
  const method = symmetric
    ? "'cg', or 'minres' if the matrix is indefinite"
    : "'gmres', with preconditioner 'ilu' if the diagonal has no zero";
  return new GridsolveError(
    'out-of-memory',
    `The factors need at least ${size(entries)}, but method 'direct' is limited to ${size(mostEntries)}. Use ${reorder}method ${method}.`,
  );
}
