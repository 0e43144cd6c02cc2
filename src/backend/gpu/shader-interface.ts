// A shader's bindings and Params, from its reflection. Buffers are bound in their order there, and Params after them.
import type { Shader } from '../kernel.js';
import { encodeValues } from './encoding.js';

export const WRITABLE = 1;

/** The entries of a Shader's `buffers` or `params`, each with the number after its type, or 0. */
export const entriesOf = (list: string) =>
  (list.match(/[^,]+/g) ?? []).map((entry) => {
    const [name, type, number = 0] = entry.split(/[:=]/);
    return [name, type || 'u32', +number] as const;
  });

const resourcesOf = ({ buffers, params }: Shader) => entriesOf(params ? `${buffers},params:Params=2` : buffers);

export const bindingTypesOf = (shader: Shader) =>
  resourcesOf(shader).map(([, , space]) => (['read-only-storage', 'storage', 'uniform'] as const)[space]);

export function sourceOf(shader: Shader): string {
  const members = entriesOf(shader.params).map(([name, type]) => `${name}:${type}`);
  const bindings = resourcesOf(shader).map(
    ([name, type, space], binding) =>
      `@group(0)@binding(${binding})var<${['storage', 'storage,read_write', 'uniform'][space]}> ${name}:${type};`,
  );
  return [shader.params && `struct Params{${members}}`, ...bindings, ...shader.parts].join('');
}

/** The shader's Params struct, filled by name. */
export function encodeParams(shader: Shader, params: Record<string, unknown>): ArrayBuffer {
  const bytes = new ArrayBuffer(256);
  let word = 0;
  for (const [name, type, words] of entriesOf(shader.params)) {
    const value = params[name];
    if (value === undefined) throw new TypeError(`Missing parameter ${name}.`);
    const values = Array.isArray(value)
      ? value
      : type === 'vec2f'
        ? encodeValues('df64', [Number(value)])
        : [Number(value)];
    new (/f$|f32/.test(type) ? Float32Array : Int32Array)(bytes).set(values, word);
    word += words || 1;
  }
  return bytes;
}
