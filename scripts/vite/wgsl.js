// @ts-check
// Turns `import shader from './x.wgsl'` into a Shader (src/backend/kernel.ts): includes resolved, layouts reflected.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

/** @param {string} path @param {Set<string>} seen @returns {string} */
function expandIncludes(path, seen) {
  if (seen.has(path)) return '';
  seen.add(path);
  return readFileSync(path, 'utf8').replace(/^\/\/ #include "(.+)"\r?$/gm, (_, name) =>
    expandIncludes(resolve(dirname(path), name), seen),
  );
}

/** @param {string} code */
const minify = (code) =>
  code
    .replace(/\/\/.*$/gm, '')
    .replace(/\s+/g, ' ')
    .replace(/ ?([{}()[\],;:]) ?/g, '$1')
    .replace(/(?<=[\w)\]]) ([-+*/%=&|^]|[-+*/=!|&]=|&&|\|\|) (?=[\w(])/g, '$1')
    .trim();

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
    // Every entry point loads the guard that keeps df64 exact: see shaders/prelude/control.wgsl.
    code: minify(code.replace(/(fn main\([^{]*\{)/, '$1 guard = control.zero;')),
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
      const files = new Set();
      const code = expandIncludes(path, files);
      files.forEach((file) => this.addWatchFile(file));
      const name = `${basename(dirname(path))}/${basename(path, '.wgsl')}`;
      const value = query === 'text' ? minify(code) : query === 'layout' ? structLayout(code) : reflect(code, name);
      return { code: `export default ${JSON.stringify(value)};`, moduleType: 'js' };
    },
  };
}
