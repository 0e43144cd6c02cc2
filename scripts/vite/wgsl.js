// @ts-check
// Turns `import shader from './x.wgsl'` into a Shader (src/backend/kernel.ts): includes resolved, layouts reflected.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { normalizePath } from 'vite';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { FUNCTION, minifyWgsl, shortenDeclarations, withoutComments } from './minify-wgsl.js';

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

/** Code that is generated or derived at run time calls the declarations in these folders by name. */
const CALLED_BY_NAME = /^(fft[/\\]|backend[/\\]gpu[/\\](control|df64|f32))/;

/** @type {Map<string, string> | undefined} */
let names;

/** Short names for the declarations of all shaders, the same in every file. */
function sharedNames() {
  if (names) return names;
  /** @param {string} name @param {(file: string) => boolean} wanted */
  const textIn = (name, wanted) => {
    const folder = fileURLToPath(new URL(`../../${name}`, import.meta.url));
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.includes('.'));
    return files
      .filter(wanted)
      .sort()
      .map((file) => read(resolve(folder, file)))
      .join('\n');
  };
  // A constant that one shader declares may be one that a launch gives to another.
  const launchConstants = textIn('src', () => true)
    .match(/\b[A-Z][A-Z_]+\b/g)
    ?.join(' ');
  const kept = `${textIn('shaders', (file) => CALLED_BY_NAME.test(file))} ${launchConstants}`;
  return (names = shortenDeclarations(
    textIn('shaders', (file) => !CALLED_BY_NAME.test(file)),
    kept,
  ));
}

/** One file's own text. @param {string} path @param {string} whole the file with its includes */
function textOf(path, whole) {
  const globals = new Set([...whole.matchAll(/\bvar<[^>]*> (\w+)/g)].map(([, name]) => name));
  const text = read(path)
    // The reflection carries these, and src/backend/gpu/shader-interface.ts declares them again from it.
    .replace(/^@group\(0\).*|^struct Params \{[^}]*\}/gm, '')
    // Every entry point loads the guard that keeps df64 exact: see shaders/backend/gpu/control.wgsl.
    .replace(/(fn main\([^{]*\{)/, '$1 guard = control.zero;');
  return minifyWgsl(text, globals, sharedNames());
}

/** @param {import('wgsl_reflect').TypeInfo & { format?: import('wgsl_reflect').TypeInfo | null }} type @returns {string} */
const typeName = (type) => (type.format ? `${type.name}<${typeName(type.format)}>` : type.name);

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

/** @param {string} code @param {string} name @param {boolean} labelled */
function reflect(code, name, labelled) {
  // Only declarations matter here, and function bodies are most of the parser's time.
  const declarations = withoutComments(code).replace(FUNCTION, (text) =>
    text.startsWith('fn main(') ? 'fn main() {}' : '',
  );
  const reflection = parse(declarations, name);
  const params = reflection.structs.find((struct) => struct.name === 'Params');
  const workgroupSize = reflection.entry.compute[0].attributes?.find(({ name }) => name === 'workgroup_size')?.value;
  const members = params?.members ?? [];
  const resources = [...reflection.storage, ...reflection.uniforms.filter(({ name }) => name !== 'params')];
  return {
    name: labelled ? name : undefined,
    workgroupSize: workgroupSize === '64' ? undefined : Number(workgroupSize) || String(workgroupSize),
    buffers: resources
      .map(({ name, type, access }) => {
        const stored = reflection.storage.some((buffer) => buffer.name === name);
        return `${name}:${typeName(type)}${stored ? (access === 'read_write' ? '=1' : '') : '=2'}`;
      })
      .join(),
    params: members
      .map(({ name, type, offset }, i) => {
        const words = ((members[i + 1]?.offset ?? params?.size) - offset) / 4;
        return `${name}:${type.name === 'u32' ? '' : typeName(type)}${words > 1 ? `=${words}` : ''}`;
      })
      .join(),
  };
}

/** The word offset of each member of a file's first struct. @param {string} code */
function structLayout(code) {
  const [struct] = new WgslReflect(withoutComments(code).replace(FUNCTION, '')).structs;
  return Object.fromEntries(struct.members.map(({ name, offset }) => [name, offset / 4]));
}

/** With `labelled`, pipelines carry their file's name, for profiles and errors. @returns {import('vite').Plugin} */
export function wgsl({ labelled = true } = {}) {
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
      const reflected = JSON.stringify(
        reflect(whole, `${basename(dirname(path))}/${basename(path, '.wgsl')}`, labelled),
      );
      return { code: `${imports.join('')}export default {parts:[${parts}],${reflected.slice(1)};`, moduleType: 'js' };
    },
  };
}
