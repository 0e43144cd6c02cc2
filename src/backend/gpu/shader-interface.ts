// A shader's bindings and Params, from its reflection. Buffers are bound in their order there, and Params after them.
import type { Shader } from '../kernel.js';
import { encodeValues } from './encoding.js';

export const WRITABLE = 1;
const UNIFORM = 2;

const membersOf = ({ params }: Shader) =>
  params.map((member) => (typeof member === 'string' ? ([member, 'u32', undefined] as const) : member));

const resourcesOf = ({ buffers, params }: Shader): Shader['buffers'] =>
  params.length > 0 ? [...buffers, ['params', 'Params', UNIFORM]] : buffers;

export const bindingTypesOf = (shader: Shader) =>
  resourcesOf(shader).map(([, , space = 0]) => (['read-only-storage', 'storage', 'uniform'] as const)[space]);

export function sourceOf(shader: Shader): string {
  const members = membersOf(shader).map(([name, type]) => `${name}:${type}`);
  const bindings = resourcesOf(shader).map(
    ([name, type, space = 0], binding) =>
      `@group(0)@binding(${binding})var<${['storage', 'storage,read_write', 'uniform'][space]}> ${name}:${type};`,
  );
  return [members.length > 0 ? `struct Params{${members}}` : '', ...bindings, ...shader.parts].join('');
}

/** The shader's Params struct, filled by name. */
export function encodeParams(shader: Shader, params: Record<string, unknown>): ArrayBuffer {
  const bytes = new ArrayBuffer(256);
  let word = 0;
  for (const [name, type, words = 1] of membersOf(shader)) {
    const value = params[name];
    if (value === undefined) throw new TypeError(`Missing parameter ${name}.`);
    const values = Array.isArray(value)
      ? value
      : type === 'vec2f'
        ? encodeValues('df64', [Number(value)])
        : [Number(value)];
    new (/f$|f32/.test(type) ? Float32Array : Int32Array)(bytes).set(values, word);
    word += words;
  }
  return bytes;
}
