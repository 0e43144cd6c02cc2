// Checks of the caller's arguments. `name` is the argument as the caller spells it.
import { invalidInput } from './errors.js';

/** A short rendering of any value for a message. */
export function show(value: unknown): string {
  if (typeof value === 'string') return `'${value.length > 40 ? `${value.slice(0, 40)}…` : value}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Promise) return 'a promise: await it';
  if (isArrayLike(value)) return `an array of length ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export const listOf = (choices: readonly string[]) => choices.map((choice) => `'${choice}'`).join(', ');

export function isArrayLike(value: unknown): value is ArrayLike<number> {
  return typeof value === 'object' && value !== null && typeof (value as ArrayLike<number>).length === 'number';
}

/** Where the options that are often misplaced belong. */
const HOMES: [RegExp, string][] = [
  [/^([ar]tol|maxIterations|initial|verify)$/, 'the options of solve'],
  [/^(method|precision|preconditioner)$/, "the options of the solver's creation"],
];

/** An object whose keys are all among `known`. */
export function checkOptions(name: string, value: unknown, known: readonly string[]): void {
  if (typeof value !== 'object' || value === null || isArrayLike(value)) {
    throw invalidInput(`${name} must be an object with any of ${listOf(known)}, but is ${show(value)}.`);
  }
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const home = HOMES.find(([keys]) => keys.test(unknown))?.[1];
  const remedy = home ? `It belongs in ${home}. Here, use` : 'Use';
  throw invalidInput(`${name} has no option ${show(unknown)}. ${remedy} one of ${listOf(known)}.`);
}

export function checkChoice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw invalidInput(`${name} is ${show(value)}. Use one of ${listOf(choices)}.`);
}

/** A finite number that passes `accept`, which `expected` puts in words. */
export function checkNumber(
  name: string,
  value: unknown,
  expected = 'a finite number',
  accept: (value: number) => boolean = () => true,
): number {
  if (typeof value === 'number' && Number.isFinite(value) && accept(value)) return value;
  throw invalidInput(`${name} must be ${expected}, but is ${show(value)}.`);
}

export const checkWholeNumber = (name: string, value: unknown, least: number) =>
  checkNumber(name, value, `a whole number of at least ${least}`, (n) => Number.isInteger(n) && n >= least);

export function checkFlag(name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw invalidInput(`${name} must be true or false, but is ${show(value)}.`);
}

/** The options that watch and abort long work. A signal that is already aborted throws its reason. */
export function checkSupervision({ signal, onProgress }: { signal?: AbortSignal; onProgress?: unknown }): void {
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalidInput(`onProgress must be a function, but is ${show(onProgress)}.`);
  }
  if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') {
    throw invalidInput(`signal must be an AbortSignal (controller.signal), but is ${show(signal)}.`);
  }
  signal?.throwIfAborted();
}
