// A rule reads one value of a problem file, and says the same in JSON Schema, so the two cannot drift apart.
// The reader is the more forgiving: it takes keys and choices in any letter case.
import { listOf, show } from '../../base/checks.js';
import { GridsolveError, invalidInput } from '../../base/errors.js';
import { compileFormula } from '../formula/compile.js';
import { fold, nearest, suggest } from '../text/suggest.js';
import type { Json } from './json.js';
import type { Formula, InputFile } from './types.js';

/** A value, and where it stands. */
export interface Place extends Json {
  /** Such as `shapes[0].condition`; empty for the whole file. */
  key: string;
  source: InputFile;
  /** Gathers what the whole file names. */
  found: { files: InputFile[]; formulas: Place[] };
}

export interface Rule<T = unknown> {
  read(place: Place): T;
  schema: object;
}

export const refuse = ({ source, line }: Place, message: string) =>
  invalidInput(`${source.name}, line ${line}: ${message}`);

export const mustBe = (place: Place, wanted: string) =>
  refuse(place, `${place.key || 'the file'} must be ${wanted}, but is ${show(place.value)}.`);

export const within = (place: Place, key: string, json: Json): Place => ({
  ...place,
  ...json,
  key: place.key ? `${place.key}.${key}` : key,
});

/** The entry of an object, whatever the letter case of its key. */
export function entry(place: Place, key: string): Place | undefined {
  const found = place.value instanceof Map && [...place.value].find(([given]) => fold(given) === fold(key));
  return found ? within(place, key, found[1]) : undefined;
}

export const described = <T>(description: string, rule: Rule<T>): Rule<T> => ({
  ...rule,
  schema: { description, ...rule.schema },
});

/** The rules that the schema spells out once, and refers to. */
export const DEFINITIONS: Record<string, object> = {};

export function defined<T>(name: string, rule: Rule<T>): Rule<T> {
  DEFINITIONS[name] = rule.schema;
  return { ...rule, schema: { allOf: [{ $ref: `#/definitions/${name}` }] } };
}

/** `choose` tells from the value which of the forms is meant, so that a refusal is that form's. */
export const either = (forms: Rule[], choose: (place: Place) => Rule): Rule => ({
  read: (place) => choose(place).read(place),
  schema: { anyOf: forms.map(({ schema }) => schema) },
});

/** A finite number, or a formula. */
export function readFormula(place: Place, wanted: string): number | Formula {
  let { value }: { value: unknown } = place;
  try {
    if (typeof value === 'string') value = compileFormula(value);
  } catch (error) {
    if (!(error instanceof GridsolveError)) throw error;
    throw refuse(place, `in the formula ${show(value)} of ${place.key}, ${error.message}`);
  }
  if (typeof value === 'function') place.found.formulas.push(place);
  else if (typeof value !== 'number') throw mustBe(place, wanted);
  else if (!Number.isFinite(value)) throw refuse(place, `${place.key} comes to ${value}. Give a finite number.`);
  return value as number | Formula;
}

function numeric(wanted: string, schema: object, accept: (value: number) => boolean): Rule<number> {
  return {
    read(place) {
      const value = readFormula(place, wanted);
      if (typeof value === 'number' && accept(value)) return value;
      throw mustBe(place, wanted);
    },
    schema: { anyOf: [schema, { type: 'string', description: 'A formula with no variable, such as "2 * pi".' }] },
  };
}

export const number = defined(
  'number',
  numeric('a number', { type: 'number' }, () => true),
);
export const positive = defined(
  'positive',
  numeric('a number above 0', { type: 'number', exclusiveMinimum: 0 }, (value) => value > 0),
);
export const notNegative = defined(
  'notNegative',
  numeric('a number of at least 0', { type: 'number', minimum: 0 }, (value) => value >= 0),
);

export function whole(minimum: number, maximum?: number): Rule<number> {
  const wanted = `a whole number ${maximum ? `from ${minimum} to ${maximum}` : `of at least ${minimum}`}`;
  const schema = { type: 'integer', minimum, maximum };
  return { ...numeric(wanted, schema, (n) => Number.isInteger(n) && n >= minimum && n <= (maximum ?? n)), schema };
}

export const flag: Rule<boolean> = {
  read(place) {
    if (typeof place.value === 'boolean') return place.value;
    throw mustBe(place, 'true or false');
  },
  schema: { type: 'boolean' },
};

export const text: Rule<string> = {
  read(place) {
    if (typeof place.value === 'string') return place.value;
    throw mustBe(place, 'a text in double quotes');
  },
  schema: { type: 'string' },
};

export const choice = <T extends string>(choices: readonly T[]): Rule<T> => ({
  read(place) {
    const { value, key } = place;
    if (typeof value !== 'string') throw mustBe(place, `one of ${listOf(choices)}`);
    const chosen = choices.find((known) => fold(known) === fold(value));
    if (chosen) return chosen;
    throw refuse(place, `${key} cannot be ${show(value)}. ${suggest(value, choices)}`);
  },
  schema: { enum: choices },
});

export const list = <T>(item: Rule<T>, wanted: string, minItems = 0, maxItems?: number): Rule<T[]> => ({
  read(place) {
    const { value, key } = place;
    if (!Array.isArray(value) || value.length < minItems || value.length > (maxItems ?? Infinity)) {
      throw mustBe(place, wanted);
    }
    return value.map((json, n) => item.read({ ...place, ...json, key: `${key}[${n}]` }));
  },
  schema: { type: 'array', items: item.schema, minItems: minItems || undefined, maxItems },
});

/** An object whose keys are the user's own names. */
export const record = <T>(item: Rule<T>, wanted: string): Rule<Record<string, T>> => ({
  read(place) {
    if (!(place.value instanceof Map)) throw mustBe(place, wanted);
    return Object.fromEntries([...place.value].map(([key, json]) => [key, item.read(within(place, key, json))]));
  },
  schema: { type: 'object', additionalProperties: item.schema },
});

/** `elsewhere` has the remedy for keys that are often tried here. */
export function object(
  rules: Record<string, Rule>,
  required: string[] = [],
  elsewhere: Record<string, string> = {},
): Rule<Record<string, unknown>> {
  const keys = Object.keys(rules);
  function unknownKey(given: string) {
    const tried = Object.keys(elsewhere);
    const meant = nearest(given, [...keys, ...tried]);
    return meant && !keys.includes(meant)
      ? elsewhere[meant]
      : suggest(
          given,
          keys.filter((key) => key !== '$schema'),
        );
  }
  return {
    read(place) {
      const owner = place.key || 'the problem';
      if (!(place.value instanceof Map)) throw mustBe(place, `an object with ${listOf(required[0] ? required : keys)}`);
      const entries = new Map<string, Place>();
      for (const [given, json] of place.value) {
        const key = keys.find((known) => fold(known) === fold(given));
        const here = within(place, key ?? given, json);
        if (!key) throw refuse(here, `${owner} has no key ${show(given)}. ${unknownKey(given)}`);
        if (entries.has(key)) throw refuse(here, `${here.key} is given twice, in two spellings. Keep one.`);
        entries.set(key, here);
      }
      const missing = required.find((key) => !entries.has(key));
      if (missing) throw refuse(place, `${owner} lacks the key '${missing}'. Add it.`);
      return Object.fromEntries([...entries].map(([key, here]) => [key, rules[key].read(here)]));
    },
    schema: {
      type: 'object',
      properties: Object.fromEntries(keys.map((key) => [key, rules[key].schema])),
      required: required[0] ? required : undefined,
      additionalProperties: false,
    },
  };
}
