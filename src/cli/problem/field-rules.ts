// The rules for fields, and for the files that they name.
import { dirname, resolve } from 'node:path';
import { show } from '../../base/checks.js';
import { extensionOf, whyMissing } from '../input-file.js';
import { defined, described, either, entry, flag, object, readFormula, record, refuse, text } from './rules.js';
import type { Place, Rule } from './rules.js';
import type { FieldFile, InputFile } from './types.js';

/** Relative to the problem file. A path from Windows works everywhere. */
const fileName: Rule<InputFile> = {
  read(place) {
    const name = text.read(place).trim();
    const path = resolve(dirname(place.source.path), name.replaceAll('\\', '/'));
    const fault = whyMissing(path);
    if (fault) throw refuse(place, `${place.key} is ${show(name)}, but ${fault}`);
    place.found.files.push({ path, name });
    return { path, name };
  },
  schema: { description: 'A path from the folder of the problem file.', type: 'string' },
};

function fieldFile(formats: FieldFile['format'][], more: Record<string, Rule> = {}): Rule<FieldFile> {
  const keys = object({ file: fileName, ...more }, ['file']);
  return {
    read(place) {
      const { file, invert } = keys.read(place) as { file: InputFile; invert?: boolean };
      const format = formats.find((known) => known === extensionOf(file.name));
      if (!format) {
        const rule = 'A field is in a .npy or .csv file, and only a mask may be a .png.';
        throw refuse(place, `${place.key} cannot be read from ${show(file.name)}. ${rule}`);
      }
      if (invert && format !== 'png') throw refuse(place, `${place.key}.invert is only for a .png. Leave it out.`);
      return { ...file, format, key: place.key, ...(invert && { invert }) };
    },
    schema: keys.schema,
  };
}

const formula = defined('formula', {
  read: (place) => readFormula(place, 'a number, a formula such as "sin(pi * x)", or { "file": "name.npy" }'),
  schema: { anyOf: [{ type: 'number' }, { type: 'string', description: 'A formula in x, y and z.' }] },
});
const values = defined('valuesFile', fieldFile(['npy', 'csv']));
const invert = described("Sets a picture's dark pixels, and not its light ones.", flag);
const maskFile = fieldFile(['npy', 'csv', 'png'], { invert });

export const isObject = ({ value }: Place) => value instanceof Map;

export const field = defined(
  'field',
  either([formula, values], (place) => (isObject(place) ? values : formula)),
);

export const mask = defined(
  'mask',
  either([formula, maskFile], (place) => (isObject(place) ? maskFile : formula)),
);

const byRegion = record(formula, 'an object with a value for each region');
/** A region may be called 'file' too, but no formula ends like a file's name. */
const namesFile = (place: Place) => /\.[a-z]+\s*$/i.test(String(entry(place, 'file')?.value));

export const meshField = defined(
  'meshField',
  either([formula, values, byRegion], (place) => (!isObject(place) ? formula : namesFile(place) ? values : byRegion)),
);

const wrapped = object({ file: fileName }, ['file']);
const wrappedName: Rule = { ...wrapped, read: (place) => wrapped.read(place).file };

export const meshFile = either([fileName, wrappedName], (place) => (isObject(place) ? wrappedName : fileName));
