// @ts-check
// Turns `import shader from './x.wgsl'` into a Shader (src/backend/kernel.ts): includes resolved, layouts reflected.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { normalizePath } from 'vite';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { minifyWgsl } from './minify-wgsl.js';

/** @param {string} path */
const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

/** A file and all that it includes, each once. WGSL declarations may come in any order. @param {string} path */
function filesOf(path, files = new Set([path])) {
  for (const [, name] of read(path).matchAll(/^\/\/ #include "(.+)"$/gm)) {
    const included = resolve(dirname(path), name);
    if (!files.has(included)) filesOf(included, files.add(included));
  }
  return [...files];
}

/** One file's own text. @param {string} path @param {string} whole the file with its includes */
function textOf(path, whole) {
  const globals = new Set([...whole.matchAll(/\bvar<[^>]*> (\w+)/g)].map(([, name]) => name));
  // Every entry point loads the guard that keeps df64 exact: see shaders/prelude/control.wgsl.
  return minifyWgsl(read(path).replace(/(fn main\([^{]*\{)/, '$1 guard = control.zero;'), globals);
}

/** @param {import('wgsl_reflect').TypeInfo & { format?: import('wgsl_reflect').TypeInfo | null }} type */
const typeName = (type) => (type.format ? type.name + type.format.name[0] : type.name);

/** @param {string} code @param {string} name */
function parse(code, name) {
  try {
    return new WgslReflect(code);
  } catch (cause) {
    const { message } = /** @type {Error} */ (cause);
    const line = code.split('\n')[Number(/Line: (\d+)/.exec(message)?.[1]) - 1] ?? '';
    throw new Error(`${name}.wgsl: ${message}\n${line}`, { cause });
  }
}

/** @param {string} code @param {string} name */
function reflect(code, name) {
  const reflection = parse(code, name);
  const params = reflection.structs.find((struct) => struct.name === 'Params');
  const workgroupSize = reflection.entry.compute[0].attributes?.find(({ name }) => name === 'workgroup_size')?.value;
  return {
    name,
    workgroupSize: Number(workgroupSize) || String(workgroupSize),
    buffers: [
      ...reflection.storage.map(({ name, binding, access }) => [
        name,
        binding,
        access === 'read_write' ? 'storage' : 'read-only-storage',
      ]),
      ...reflection.uniforms
        .filter(({ name }) => name !== 'params')
        .map(({ name, binding }) => [name, binding, 'uniform']),
    ],
    paramsBinding: reflection.uniforms.find(({ name }) => name === 'params')?.binding,
    paramsBytes: params?.size ?? 0,
    params: params?.members.map(({ name, offset, type }) => [name, offset / 4, typeName(type)]) ?? [],
  };
}

/** The word offset of each member of a file's first struct. @param {string} code */
function structLayout(code) {
  const [struct] = new WgslReflect(code).structs;
  return Object.fromEntries(struct.members.map(({ name, offset }) => [name, offset / 4]));
}

/** @returns {import('vite').Plugin} */
export function wgsl() {
  return {
    name: 'gridsolve:wgsl',
    enforce: 'pre',
    load(id) {
      const [path, query] = id.split('?');
      if (!path.endsWith('.wgsl') || !/[/\\]shaders[/\\]/.test(path) || query?.includes('raw')) return null;
      const files = filesOf(resolve(path));
      files.forEach((file) => this.addWatchFile(file));
      const whole = files.map(read).join('\n');
      if (query) {
        const value = query === 'layout' ? structLayout(whole) : textOf(path, whole);
        return { code: `export default ${JSON.stringify(value)};`, moduleType: 'js' };
      }
      // Each include is a module of its own, so that a bundle holds it once.
      const imports = files
        .slice(1)
        .map((file, i) => `import part${i} from ${JSON.stringify(`${normalizePath(file)}?text`)};`);
      const parts = [...imports.map((_, i) => `part${i}`), JSON.stringify(textOf(path, whole))];
      const reflected = JSON.stringify(reflect(whole, `${basename(dirname(path))}/${basename(path, '.wgsl')}`));
      return { code: `${imports.join('')}export default {parts:[${parts}],${reflected.slice(1)};`, moduleType: 'js' };
    },
  };
}
