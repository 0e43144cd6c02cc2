// @ts-check
// The layouts of the structs that the host shares with shaders, by a full parser.
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

/** A whole function: on one line, or up to a brace that starts a line. */
const FUNCTION = /^fn (?:.*\}$|[^]*?^\}$)/gm;

/** @param {string} code */
export const withoutComments = (code) => code.replace(/ *\/\/.*$/gm, '');

/** Function bodies are left out, as they are most of the parser's time. @param {string} code @param {string} name */
export function parseDeclarations(code, name) {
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

/** The word offset of each member of a file's first struct. @param {string} code @param {string} name */
export function reflectLayout(code, name) {
  const [struct] = parseDeclarations(code, name).structs;
  return Object.fromEntries(struct.members.map(({ name, offset }) => [name, offset / 4]));
}
