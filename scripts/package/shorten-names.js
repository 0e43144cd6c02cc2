// @ts-check
// A consumer's minifier must keep the names of properties, and cannot see into shaders. This gives the internal ones
// short names, the same in every file and in both languages. test/package/parity.check.js holds the result to the source.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import MagicString from 'magic-string';

const { resolve } = createRequire(import.meta.url);

/** A name, but no part of a number such as 1e30. */
const WORD = /(?<![\w$])[A-Za-z_]\w*/g;
const DECLARED_IN_WGSL = /(?<=(?:fn|const|struct|alias) )\w+|\w+(?=:)/g;
const LETTERS = [...'etnriaoscludfpmhgvybxwkjqzSCTEDOAMNPFILRBVHUWGKJYXZQ'];

/** @param {string} text @param {RegExp} pattern @returns {string[]} */
const find = (text, pattern = WORD) => text.match(pattern) ?? [];

/** @param {string} declarations */
const withoutComments = (declarations) => declarations.replace(/\/\*[^]*?\*\//g, '');

/** The members and globals of JavaScript, the DOM and WebGPU. */
function platformNames() {
  const folder = dirname(resolve('typescript'));
  const libraries = readdirSync(folder).filter((file) => /^lib\.(es|dom).*\.d\.ts$/.test(file));
  return [...libraries.map((file) => join(folder, file)), resolve('@webgpu/types/dist/index.d.ts')].flatMap((path) =>
    find(withoutComments(readFileSync(path, 'utf8')), /(?<=^ *(?:(?:readonly|get|declare \w+) )?)\w+(?=\??[(:<])/gm),
  );
}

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
 * The commonest names get the shortest. A name stays if text mentions it, since it may be looked up or shown, and so
 * does a key that nothing reads by name, since it belongs to a table.
 * @param {Survey[]} scripts @param {Survey} shaders @param {string[]} reserved
 */
function chooseNames(scripts, shaders, reserved) {
  const wgsl = shaders.texts.map(({ text }) => text).join('\n');
  const properties = scripts.flatMap((script) => script.properties);
  const mentioned = scripts.flatMap(({ texts }) => texts.flatMap(({ text }) => find(text)));
  const resources = shaders.texts.map(({ text }) => text).filter((text) => /^(?!vec\d)[a-z]\w*$/.test(text));
  const declared = new Set([...find(wgsl, DECLARED_IN_WGSL), ...resources]);
  const functions = new Set(find(wgsl, /(?<=(?:fn|struct|alias) )\w+/g));
  // What a shader uses without declaring it is WGSL's own, or derived by src/backend/gpu/prelude.ts from a name with a 4.
  const called = find(wgsl, /\b\w+(?=\()/g).filter((name) => !functions.has(name));
  const builtIn = [...called, ...find(wgsl).filter((name) => !declared.has(name))];
  const kept = new Set([...reserved, ...mentioned, ...builtIn, 'main', 'default']);
  const constants = find(wgsl, /\b[A-Z][A-Z_]+\b/g);
  const read = properties.filter(({ reads }) => reads).map(({ name }) => name);
  const uses = new Map([...declared, ...read].map((name) => [name, 0]));
  const words = [...find(wgsl), ...[...properties, ...shaders.properties].map(({ name }) => name)];
  for (const name of words) if (uses.has(name)) uses.set(name, (uses.get(name) ?? 0) + 1);

  const taken = new Set([...words, ...kept, ...constants, 'as', 'do', 'fn', 'if', 'in', 'of']);
  // Keys in upper case are constants of a launch, so a new name starts in lower case.
  const fresh = LETTERS.flatMap((second) => LETTERS.slice(0, 26).map((first) => first + second))
    .filter((name) => !taken.has(name));
  const renamed = [...uses.keys()]
    .filter((name) => /^[a-z]\w{2,}(?<!\d)$/.test(name) && !kept.has(name))
    .sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
  return new Map(renamed.map((name, rank) => [name, fresh[rank] ?? name]));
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
