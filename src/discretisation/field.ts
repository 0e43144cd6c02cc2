// The caller's fields as checked numbers. Booleans count as 0 and 1.
import { isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { Discretisation, Grid } from './discretisation.js';
import { coordinate, pointAt } from './grid.js';
import type { Field } from './types.js';

/** A constant, or one value for each point. */
export type Samples = number | Float64Array;

export const sampleAt = (samples: Samples, index: number) => (typeof samples === 'number' ? samples : samples[index]);

export function rangeOf(samples: Samples): { least: number; most: number } {
  if (typeof samples === 'number') return { least: samples, most: samples };
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < samples.length; i++) {
    if (samples[i] < least) least = samples[i];
    if (samples[i] > most) most = samples[i];
  }
  return { least, most };
}

export function sumOf(a: Samples, b: Samples = 0): Samples {
  if (typeof a !== 'number') return b === 0 ? a : a.map((value, index) => value + sampleAt(b, index));
  return typeof b === 'number' ? a + b : sumOf(b, a);
}

export const describePoint = (grid: Grid, index: number) =>
  `point (${pointAt(grid, index).slice(0, grid.dimensions).join(', ')}), index ${index}`;

/** A constant as a finite number; a function or an array of the grid's length as it is. */
export function checkField(grid: Grid, name: string, field: unknown): Field {
  if (typeof field === 'function') return field as Field;
  if (typeof field === 'boolean' || Number.isFinite(field)) return Number(field);
  if (!isArrayLike(field)) {
    throw invalidInput(`${name} must be a finite number, an array or a function of position, but is ${show(field)}.`);
  }
  if (field.length === grid.points) return field;
  const shape = grid.size.slice(0, grid.dimensions).join(' × ');
  throw invalidInput(
    `${name} has length ${field.length}, but ${grid.points} values are expected: ` +
      `one for each point of the ${shape} grid, boundary included, x fastest.`,
  );
}

export function checkSample(grid: Grid, name: string, value: unknown, index: number): number {
  if (Number.isFinite(value) || typeof value === 'boolean') return Number(value);
  throw invalidInput(
    `${name} is ${show(value)} at ${describePoint(grid, index)}. Every value must be a finite number.`,
  );
}

/** A new array of the field's values. With `where`, the other points are not read, and stay 0. */
export function tabulate(
  grid: Grid,
  name: string,
  field: Field,
  where?: Uint8Array,
  check = checkSample,
): Float64Array {
  const values = new Float64Array(grid.points);
  const [nx, ny, nz] = grid.size;
  const xs = Float64Array.from({ length: nx }, (_, i) => coordinate(grid, 0, i));
  for (let row = 0, index = 0; row < ny * nz; row++) {
    const y = coordinate(grid, 1, row % ny);
    const z = coordinate(grid, 2, Math.floor(row / ny));
    for (let i = 0; i < nx; i++, index++) {
      if (where && !where[index]) continue;
      const value = typeof field === 'function' ? field(xs[i], y, z) : typeof field === 'number' ? field : field[index];
      values[index] = Number.isFinite(value) ? (value as number) : check(grid, name, value, index);
    }
  }
  return values;
}

/** For points that a mask on the device will choose among: what is no finite number becomes NaN. */
export const tabulateUnchecked = (grid: Grid, field: Field) =>
  tabulate(grid, '', field, undefined, (_, __, value) => (typeof value === 'boolean' ? +value : NaN));

/** A constant, or finite values for every point: the caller's own array where that is a typed one. */
export function sampleField(grid: Grid, name: string, field: unknown): number | ArrayLike<number> {
  const checked = checkField(grid, name, field);
  if (typeof checked === 'number') return checked;
  if (typeof checked === 'function' || !ArrayBuffer.isView(checked)) return tabulate(grid, name, checked);
  for (let index = 0; index < checked.length; index++) {
    if (!Number.isFinite(checked[index])) checkSample(grid, name, checked[index], index);
  }
  return checked;
}

/** The same where there may be shapes. Inside them, what is no finite number counts as 0. */
export function sampleOutside({ grid, cuts }: Pick<Discretisation, 'grid' | 'cuts'>, name: string, field: unknown) {
  if (!cuts) return sampleField(grid, name, field);
  const checked = checkField(grid, name, field);
  if (typeof checked === 'number') return checked;
  return tabulate(grid, name, checked, undefined, (...given) => (cuts.role[given[3]] ? 0 : checkSample(...given)));
}

/** Like sampleField, but never the caller's array. */
export function copyField(grid: Grid, name: string, field: unknown): Samples {
  const samples = sampleField(grid, name, field);
  return typeof samples === 'object' && samples === field ? new Float64Array(samples) : (samples as Samples);
}

/** 1 where the field is not 0. */
export function sampleMask(grid: Grid, name: string, field: unknown): Uint8Array {
  const samples = sampleField(grid, name, field);
  const mask = new Uint8Array(grid.points);
  if (typeof samples === 'number') return mask.fill(samples ? 1 : 0);
  for (let index = 0; index < mask.length; index++) if (samples[index]) mask[index] = 1;
  return mask;
}
