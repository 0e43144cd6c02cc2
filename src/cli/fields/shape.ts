import { invalidInput } from '../../base/errors.js';
import { showShape } from '../../files/numpy/header.js';
import type { InputFile } from '../problem/types.js';

/** An axis of one point does not change the order of the values. */
const squeezed = (size: readonly number[]) => size.filter((n) => n !== 1).join();

export const sameShape = (a: readonly number[], b: readonly number[]) => squeezed(a) === squeezed(b);

export const showSize = (size: readonly number[]) => size.join(' × ');

/** The key of a file that `--rhs` names. */
export const MATRIX_RHS = 'the right-hand side';

export const placeOfValue = ({ key }: { key: string }) =>
  key === MATRIX_RHS ? 'row of the matrix' : 'point, boundary included';

/** Refuses a .npy array that does not cover the grid. `found` and `size` both have x first. */
export function checkShape(file: InputFile & { key: string }, found: readonly number[], size: readonly number[]): void {
  if (sameShape(found, size)) return;
  const [has, needs] = [found, size].map((lengths) => showShape(lengths.toReversed()));
  const flat = sameShape(found, [size.reduce((a, b) => a * b)]);
  const remedy = sameShape(found.toReversed(), size)
    ? "It is transposed: x is NumPy's last axis. Save array.T."
    : flat
      ? `Save array.reshape${needs}, with x last.`
      : `Save one value for each ${placeOfValue(file)}.`;
  const owner = size.length > 1 ? `${file.key} on the ${showSize(size)} grid` : file.key;
  throw invalidInput(`${file.name} has shape ${has}, but ${owner} needs ${needs}. ${remedy}`);
}
