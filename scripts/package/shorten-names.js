// @ts-check
// A consumer's minifier must keep the names of properties, and cannot see into shaders. This gives the internal ones
// short names, the same in every file and in both languages. test/package/parity.check.js holds the result to the source.
import MagicString from 'magic-string';
import { platformNames } from './platform-names.js';

/** A name, but no part of a number such as 1e30. */
const WORD = /(?<![\w$])[A-Za-z_]\w*/g;
const DECLARED_IN_WGSL = /(?<=(?:fn|const|struct|alias) )\w+|\w+(?=:)/g;
const LOWER = [...'etnriaoscludfpmhgvybxwkjqz'];
const UPPER = LOWER.map((letter) => letter.toUpperCase());
/** Names that JavaScript or WGSL itself looks for. */
const CONVENTIONS = ['constructor', 'done', 'next', 'then', 'toJSON', 'toString', 'valueOf', 'default', 'main'];

/** A key in upper case is a constant of a launch, and must stay in upper case. @param {string} name */
const isConstant = (name) => /^[A-Z][A-Z_]{2,}$/.test(name);

/** A message is only shown, whereas other text may be a key or generated WGSL. @param {string} text */
const isMessage = (text) => /[a-z]+ [a-z]+ [a-z]+/.test(text) && !/[=;]/.test(text);

/** @param {string} text @param {RegExp} pattern @returns {string[]} */
const find = (text, pattern = WORD) => text.match(pattern) ?? [];

/** @param {string} declarations */
const withoutComments = (declarations) => declarations.replace(/\/\*[^]*?\*\//g, '');

/** Every place where a file names a property, and every piece of text in it. @param {any} program */
function survey(program) {
  /** @type {{ name: string, start: number, end: number, reads: boolean, shorthand: boolean }[]} */
  const properties = [];
  /** @type {{ text: string, start: number, end: number }[]} */
  const texts = [];
  /** @param {any} node @param {any} [parent] */
  function visit(node, parent) {
    if (node === null || typeof node !== 'object' || /^(Import|Export(Named|All))Declaration$/.test(node.type)) return;
    const key = node.computed ? undefined : (node.key ?? node.property);
    if (key?.type === 'Identifier') {
      const reads = node.type === 'MemberExpression' || parent.type === 'ObjectPattern';
      properties.push({ name: key.name, start: key.start, end: key.end, reads, shorthand: !!node.shorthand });
    }
    const text = node.type === 'TemplateElement' ? node.value.cooked : (node.regex?.pattern ?? node.value);
    if (typeof text === 'string') texts.push({ text, start: node.start, end: node.end });
    for (const child of Object.values(node)) visit(child, node.type ? node : parent);
  }
  visit(program);
  return { properties, texts };
}

/** @typedef {ReturnType<typeof survey>} Survey */

/**
 * The commonest names get the shortest. A name stays if text mentions it, since it may be looked up. So do the keys of
 * a table, which nothing reads by name; a table whose keys come from the user's text must be a Map.
 * @param {Survey[]} scripts @param {Survey} shaders @param {string[]} reserved
 */
function chooseNames(scripts, shaders, reserved) {
  const wgsl = shaders.texts.map(({ text }) => text).join('\n');
  const properties = scripts.flatMap((script) => script.properties);
  const mentioned = scripts.flatMap(({ texts }) => texts.flatMap(({ text }) => (isMessage(text) ? [] : find(text))));
  const declared = new Set(find(wgsl, DECLARED_IN_WGSL));
  const functions = new Set(find(wgsl, /(?<=(?:fn|struct|alias) )\w+/g));
  // What a shader uses without declaring it is WGSL's own, or derived by src/backend/gpu/prelude.ts from a name with a 4.
  const called = find(wgsl, /\b\w+(?=\()/g).filter((name) => !functions.has(name));
  const builtIn = [...called, ...find(wgsl).filter((name) => !declared.has(name) && !isConstant(name))];
  const kept = new Set([...reserved, ...mentioned, ...builtIn, ...CONVENTIONS]);
  const constants = properties.map(({ name }) => name).filter(isConstant);
  const read = properties.filter(({ reads }) => reads).map(({ name }) => name);
  const uses = new Map([...declared, ...constants, ...read].map((name) => [name, 0]));
  const words = [...find(wgsl), ...[...properties, ...shaders.properties].map(({ name }) => name)];
  for (const name of words) if (uses.has(name)) uses.set(name, (uses.get(name) ?? 0) + 1);

  const taken = new Set([...words, ...kept, 'as', 'do', 'fn', 'if', 'in', 'of']);
  /** @param {string[]} firsts @param {string[]} seconds */
  const pairs = (firsts, seconds) =>
    seconds.flatMap((second) => firsts.map((first) => first + second)).filter((name) => !taken.has(name));
  const [fresh, freshConstants] = [pairs(LOWER, [...LOWER, ...UPPER]), pairs(UPPER, UPPER)];
  const renamed = [...uses.keys()]
    .filter((name) => (isConstant(name) || /^[a-z]\w{2,}(?<!\d)$/.test(name)) && !kept.has(name))
    .sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
  return new Map(renamed.map((name) => [name, (isConstant(name) ? freshConstants : fresh).shift() ?? name]));
}

/** @param {string} publicTypes the package's declarations @returns {import('vite').Plugin} */
export function shortenNames(publicTypes) {
  return {
    name: 'gridsolve:shorten-names',
    generateBundle(_, bundle) {
      const files = Object.values(bundle)
        .filter((chunk) => chunk.type === 'chunk')
        .map((chunk) => ({ chunk, ...survey(this.parse(chunk.code)) }));
      const [shaders] = files.filter(({ chunk }) => chunk.name === 'shaders');
      const scripts = files.filter((file) => file !== shaders);
      const names = chooseNames(scripts, shaders, [...find(withoutComments(publicTypes)), ...platformNames()]);
      for (const { chunk, properties, texts } of files) {
        const code = new MagicString(chunk.code);
        for (const { name, start, end, shorthand } of properties) {
          const short = names.get(name);
          if (short) code.update(start, end, shorthand ? `${short}: ${name}` : short);
        }
        for (const { start, end } of chunk === shaders.chunk ? texts : []) {
          code.update(
            start,
            end,
            chunk.code.slice(start, end).replace(WORD, (word) => names.get(word) ?? word),
          );
        }
        chunk.code = code.toString();
      }
    },
  };
}
