// @ts-check
// Turns `import shader from './x.wgsl'` into a Shader (src/backend/kernel.ts), with its includes resolved.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { normalizePath } from 'vite';

/** @param {string} path */
const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

/** The path below shaders/, with no extension, if the module is one of the library's shaders. @param {string} id */
export const shaderName = (id) => /.*\/shaders\/(.+)\.wgsl(?:\?|$)/.exec(normalizePath(id))?.[1];

/** A file and all that it includes, each once. WGSL declarations may come in any order. @param {string} path */
function filesOf(path, files = new Set([path])) {
  for (const [, name] of read(path).matchAll(/^\/\/ #include "(.+)"$/gm)) {
    const included = resolve(dirname(path), name);
    if (!files.has(included)) filesOf(included, files.add(included));
  }
  return [...files];
}

/** With no comments, nor the lines that held only those, and indented by tabs like the package's scripts. @param {string} code */
const packaged = (code) =>
  code.replace(/^ *\/\/.*\n| *\/\/.*/gm, '').replace(/^( {2})+/gm, (indent) => '\t'.repeat(indent.length / 2));

/**
 * One file's text, as a template literal. An entry point first loads the guard that keeps df64
 * exact (see shaders/backend/gpu/control.wgsl): a shader that forgot to would still compile.
 * @param {string} path
 * @param {boolean} comments
 */
function sourceLiteral(path, comments) {
  const guarded = read(path).replace(/^fn main\([^{]*\{/m, '$&\n  guard = control.zero;');
  const text = comments ? guarded : packaged(guarded);
  return `\`${text.replace(/[\\`]|\$(?=\{)/g, '\\$&')}\``;
}

/** @param {string[]} files the shader, then its includes @param {string} name @param {string} query @param {boolean} comments */
function moduleOf(files, name, query, comments) {
  const [path, ...includes] = files;
  if (query === 'text') return `export default ${sourceLiteral(path, comments)};`;
  // Each include is a module of its own, so that a bundle holds it once.
  const imports = includes.map((file, i) => `import part${i} from ${JSON.stringify(`${normalizePath(file)}?text`)};`);
  const parts = [...includes.map((_, i) => `part${i}`), sourceLiteral(path, comments)];
  return `${imports.join('\n')}\nexport default { name: '${name}', parts: [${parts.join(', ')}] };`;
}

/**
 * A user's minifier cannot take comments out of a string, so the package has them in its source maps alone.
 * @returns {import('vite').Plugin}
 */
export function wgsl({ comments = true } = {}) {
  return {
    name: 'gridsolve:wgsl',
    enforce: 'pre',
    load(id) {
      const [path, query] = id.split('?');
      const name = shaderName(path);
      if (!name || query?.includes('raw')) return null;
      const files = filesOf(resolve(path));
      files.forEach((file) => this.addWatchFile(file));
      const map = { version: 3, names: [], sources: [path], sourcesContent: [read(path)], mappings: 'AAAA' };
      return { code: moduleOf(files, name, query, comments), map, moduleType: 'js' };
    },
  };
}
