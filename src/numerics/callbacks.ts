// Checks of the caller's functions, and of what they return. `where` puts the arguments of a call into words.
import { checkNumber, isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';

/** A step into NaN is halved up to this many times. */
export const MOST_HALVINGS = 40;

const SHOWN = 6;

export const showPoint = (x: readonly number[]) => `(${x.slice(0, SHOWN).join(', ')}${x.length > SHOWN ? ', …' : ''})`;

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalidInput(`${name} must be a function, but is ${show(value)}.`);
}

/** A copy of an array of finite numbers. */
export function checkNumbers(name: string, value: unknown, least = 1): number[] {
  if (!isArrayLike(value) || value.length < least) {
    throw invalidInput(`${name} must be an array of ${least} or more numbers, but is ${show(value)}.`);
  }
  return Array.from(value, (entry, i) => checkNumber(`${name}[${i}]`, entry));
}

export function checkPair(name: string, value: unknown): [number, number] {
  if (isArrayLike(value) && value.length === 2) return checkNumbers(name, value) as [number, number];
  throw invalidInput(`${name} must be a pair of numbers, but is ${show(value)}.`);
}

export const checkTolerance = (name: string, value: unknown) => checkNumber(name, value, 'at least 0', (t) => t >= 0);

/** f as a function that returns a number or throws. That number may still be NaN. */
export const scalarCallback = (name: string, f: (x: number) => unknown) => (x: number) => {
  const value = f(x);
  if (typeof value === 'number') return value;
  throw invalidInput(`${name} must return a number, but returned ${show(value)} at x = ${x}.`);
};

/** A copy, since a callback may return the same array each time. */
export function returnedVector(name: string, value: unknown, length: number | undefined, where: () => string) {
  if (!isArrayLike(value) || value.length !== (length ?? Math.max(1, value.length))) {
    const expected = `an array of ${length ?? 'one or more'} numbers`;
    throw invalidInput(`${name} must return ${expected}, but returned ${show(value)} at ${where()}.`);
  }
  return Array.from(value, (entry: unknown, i) => {
    if (typeof entry === 'number') return entry;
    throw invalidInput(`${name} must return numbers, but returned ${show(entry)} in entry ${i} at ${where()}.`);
  });
}

export function notFinite(name: string, value: number | readonly number[], where: string): Error {
  const entry = typeof value === 'number' ? -1 : value.findIndex((one) => !Number.isFinite(one));
  const what = typeof value === 'number' ? value : `${value[entry]} in entry ${entry}`;
  return invalidInput(`${name} returned ${what} at ${where}. It must be finite there.`);
}

/** Row by row. */
export function returnedJacobian(value: unknown, rows: number, columns: number, where: () => string): number[] {
  const matrix = value as { rows?: number; columns?: number; values?: unknown } | undefined;
  const fits = isArrayLike(value) ? value.length === rows : matrix?.rows === rows && matrix.columns === columns;
  if (!fits) {
    const given = matrix?.values && matrix.rows ? `a ${matrix.rows} × ${matrix.columns} matrix` : show(value);
    throw invalidInput(`jacobian must return ${rows} rows of ${columns} numbers, but returned ${given} at ${where()}.`);
  }
  const entries = isArrayLike(value)
    ? Array.from(value, (row, i) => returnedVector(`jacobian, in row ${i},`, row, columns, where)).flat()
    : returnedVector('jacobian, in its values,', matrix!.values, rows * columns, where);
  const at = entries.findIndex((entry) => !Number.isFinite(entry));
  if (at < 0) return entries;
  throw notFinite(`jacobian, in row ${Math.floor(at / columns)} and column ${at % columns},`, entries[at], where());
}

/**
 * A Newton step is short at a root, but also beside a pole, or if the derivative is far too large. So if it leaves more
 * than `gain` of |f|, which a root of any order does not, f must change by its own size within `reach` times |x|.
 */
export const SHORT_STEP = { gain: 0.4, reach: 1e-5 };
