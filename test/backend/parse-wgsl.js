// A shader's declarations, by a full parser.
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';

/** A whole function: on one line, or up to a brace that starts a line. */
const FUNCTION = /^fn (?:.*\}$|[^]*?^\}$)/gm;

const withoutComments = (code) => code.replace(/ *\/\/.*$/gm, '');

/** Function bodies are left out, as they are most of the parser's time. */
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
