// @ts-check
// What the host must know of a shader, read from its declarations: see Shader in src/backend/kernel.ts.
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

/** A whole function: on one line, or up to a brace that starts a line. */
const FUNCTION = /^fn (?:.*\}$|[^]*?^\}$)/gm;

/** @param {string} code */
export const withoutComments = (code) => code.replace(/ *\/\/.*$/gm, '');

/** @param {import('wgsl_reflect').TypeInfo & { format?: import('wgsl_reflect').TypeInfo | null }} type @returns {string} */
const typeName = (type) => (type.format ? `${type.name}<${typeName(type.format)}>` : type.name);

/** Function bodies are left out, as they are most of the parser's time. @param {string} code @param {string} name */
function parseDeclarations(code, name) {
  const declarations = withoutComments(code).replace(FUNCTION, (text) =>
    text.startsWith('fn main(') ? 'fn main() {}' : '',
  );
  try {
    return new WgslReflect(declarations);
  } catch (cause) {
    const { message } = /** @type {Error} */ (cause);
    const line = declarations.split('\n')[Number(/Line: (\d+)/.exec(message)?.[1]) - 1] ?? '';
    throw new Error(`${name}.wgsl: ${message}\n${line}`, { cause });
  }
}

/** @param {WgslReflect} reflection @param {string} shader */
function bindingsOf({ storage, uniforms }, shader) {
  const bindings = [
    ...storage.map(({ name, binding, access }) => ({
      name,
      binding,
      type: access === 'read_write' ? 'storage' : 'read-only-storage',
    })),
    ...uniforms.map(({ name, binding }) => ({ name, binding, type: 'uniform' })),
  ].sort((a, b) => a.binding - b.binding);
  const twice = bindings.find(({ binding }, i) => binding === bindings[i + 1]?.binding);
  if (twice) throw new Error(`${shader}.wgsl and its includes use @binding(${twice.binding}) more than once.`);
  return bindings;
}

/** @param {string} code a shader with its includes @param {string} name */
export function reflectShader(code, name) {
  const reflection = parseDeclarations(code, name);
  const size = reflection.entry.compute[0].attributes?.find(({ name }) => name === 'workgroup_size')?.value;
  const members = reflection.structs.find((struct) => struct.name === 'Params')?.members ?? [];
  return {
    name,
    workgroupSize: Number(size) || String(size),
    bindings: bindingsOf(reflection, name),
    params: members.map(({ name, type, offset }) => ({ name, type: typeName(type), offset })),
    constants: [...new Set(withoutComments(code).match(/\b[A-Z][A-Z\d_]*\b/g))].sort(),
  };
}

/** The word offset of each member of a file's first struct. @param {string} code @param {string} name */
export function reflectLayout(code, name) {
  const [struct] = parseDeclarations(code, name).structs;
  return Object.fromEntries(struct.members.map(({ name, offset }) => [name, offset / 4]));
}
