// JSON with the line of each value, which JSON.parse does not tell; nor does it notice a key that is given twice.
// Comments and trailing commas pass, as in an editor's settings.
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { MAX_JSON_DEPTH } from '../limits.js';

export interface Json {
  line: number;
  value: null | boolean | number | string | Json[] | Map<string, Json>;
}

const BLANK = /\s+|\/\/.*|\/\*[^]*?\*\//y;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/y;
const WORD = /[^\s,:[\]{}"/]+/y;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;
const LITERALS = new Map(Object.entries({ true: true, false: false, null: null }));

/** The remedy, by what stands where it should not. */
const HINTS: [RegExp, string][] = [
  [/^['“”„‘’]/, 'Use straight double quotes.'],
  [/^`/, 'Remove the Markdown fence.'],
  [/^#/, 'Start a comment with //.'],
  [/^-?(nan|inf)/i, 'Give a finite number.'],
  [/^[+\-.\d−]/, 'Write a number like -0.5 or 1e-3, with a decimal point, and a formula in double quotes.'],
  [/^[a-z]/i, 'Put keys and text in double quotes.'],
];

export function parseJson(name: string, text: string): Json {
  let at = 0;
  let line = 1;
  const refuse = (message: string) => invalidInput(`${name}, line ${line}: ${message}`);

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  /** The next character that counts. */
  function peek(): string | undefined {
    for (let blank; (blank = take(BLANK));) line += blank.split('\n').length - 1;
    return text[at];
  }

  function unexpected(wanted: string, remedy = 'Check the commas and brackets.') {
    if (at >= text.length) return refuse(`the JSON ends where ${wanted} should follow. Check the closing brackets.`);
    const found = text.slice(at, at + 20).split('\n')[0];
    const hint = HINTS.find(([sign]) => sign.test(found))?.[1] ?? remedy;
    return refuse(`this is not JSON: ${wanted} should stand at ${show(found)}. ${hint}`);
  }

  function string(): string {
    const quoted = take(STRING);
    if (!quoted) throw refuse('a text has no closing quote. Keep it on one line.');
    try {
      return JSON.parse(quoted.replaceAll('\t', '\\t'));
    } catch {
      throw refuse(`${show(quoted)} has a backslash or a control character that JSON forbids. Write / in a path.`);
    }
  }

  function items(close: string, item: () => void): void {
    for (at++; peek() !== close; at++) {
      item();
      if (peek() === close) break;
      if (peek() !== ',') throw unexpected(`a comma or ${close}`);
    }
    at++;
  }

  function object(depth: number): Map<string, Json> {
    const entries = new Map<string, Json>();
    items('}', () => {
      if (peek() !== '"') throw unexpected('a key');
      const [key, keyLine] = [string(), line];
      const earlier = entries.get(key);
      if (earlier) throw refuse(`the key ${show(key)} is a duplicate of that on line ${earlier.line}. Keep one.`);
      if (peek() !== ':') throw unexpected('a colon');
      at++;
      entries.set(key, { ...value(depth), line: keyLine });
    });
    return entries;
  }

  function value(depth: number): Json {
    const first = peek();
    if (depth > MAX_JSON_DEPTH) throw refuse(`brackets are nested beyond the limit of ${MAX_JSON_DEPTH}. Remove some.`);
    if (first === '"') return { line, value: string() };
    if (first === '{') return { line, value: object(depth + 1) };
    if (first === '[') {
      const list = { line, value: [] as Json[] };
      items(']', () => list.value.push(value(depth + 1)));
      return list;
    }
    const word = take(WORD) ?? '';
    if (NUMBER.test(word)) return { line, value: Number(word) };
    const literal = LITERALS.get(word.toLowerCase());
    if (literal !== undefined) return { line, value: literal };
    at -= word.length;
    throw unexpected('a value');
  }

  const whole = value(0);
  if (peek() !== undefined) throw unexpected('the end of the file', 'A file holds one problem.');
  return whole;
}
