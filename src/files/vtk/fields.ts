import { checkOptions, isArrayLike, show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { checkWritable } from '../numbers.js';
import type { NumberArray } from '../numpy/types.js';
import { dataArray, element, type Xml } from './xml.js';

/** Named scalars, and named vectors by their components. */
export type VtkFields = Record<
  string,
  ArrayLike<number> | { x: ArrayLike<number>; y?: ArrayLike<number>; z?: ArrayLike<number> }
>;

export interface Field {
  name: string;
  values: NumberArray;
  components: 1 | 3;
  count: number;
}

export function checkFields(fields: VtkFields): Field[] {
  if (typeof fields !== 'object' || fields === null || ArrayBuffer.isView(fields) || Array.isArray(fields)) {
    throw invalidInput(`fields must name each array, as in { u: solution }, but is ${show(fields)}.`);
  }
  return Object.entries(fields).map(([name, field]) => {
    if (name === '') throw invalidInput('A field has an empty name.');
    const label = `Field ${show(name)}`;
    if (isArrayLike(field))
      return { name, values: checkWritable(label, field).values, components: 1, count: field.length };
    checkOptions(label, field, ['x', 'y', 'z']);
    const x = checkWritable(`${label}.x`, field.x).values;
    const values = new (x instanceof Float32Array ? Float32Array : Float64Array)(3 * x.length);
    (['x', 'y', 'z'] as const).forEach((axis, at) => {
      if (field[axis] === undefined) return;
      const part = checkWritable(`${label}.${axis}`, field[axis]).values;
      if (part.length !== x.length)
        throw invalidInput(`${label} has ${x.length} values in x and ${part.length} in ${axis}.`);
      for (let i = 0; i < part.length; i++) values[3 * i + at] = part[i];
    });
    return { name, values, components: 3, count: x.length };
  });
}

/** The first scalar and the first vector are the ones that a viewer shows. */
export function fieldData(tag: 'PointData' | 'CellData', fields: Field[]): Xml {
  const [Scalars, Vectors] = [1, 3].map((n) => fields.find(({ components }) => components === n)?.name);
  return element(
    tag,
    { Scalars, Vectors },
    ...fields.map(({ name, values, components }) => dataArray(name, values, components)),
  );
}

export const wrongLength = ({ name, count }: Field, expected: string) =>
  invalidInput(`Field ${show(name)} has ${count} values, but ${expected}.`);
