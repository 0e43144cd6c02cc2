import { isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { NATIVE, type NumberArray } from './numpy/types.js';

export type TypeCode = keyof typeof NATIVE;

/** An array to write, in its own type if it is a typed array and otherwise in f64. NaN and infinity are kept. */
export function checkWritable(name: string, values: unknown): { code: TypeCode; values: NumberArray } {
  const code = (Object.keys(NATIVE) as TypeCode[]).find((code) => values instanceof NATIVE[code]);
  if (code) return { code, values: values as NumberArray };
  if (!isArrayLike(values)) throw invalidInput(`${name} must be an array of numbers, but is ${show(values)}.`);
  const numbers = Float64Array.from(values, (value: unknown, i) => {
    if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
    throw invalidInput(`${name}[${i}] must be a number, but is ${show(value)}.`);
  });
  return { code: 'f8', values: numbers };
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) =>
  new Uint8Array(buffer, byteOffset, byteLength);
