import type { Shader } from '../kernel.js';
import { encodeValues } from './encoding.js';
import { reflect } from './reflect.js';

/** The shader's Params struct, filled by name. */
export function encodeParams(shader: Shader, params: Record<string, unknown>): ArrayBuffer {
  const bytes = new ArrayBuffer(256);
  for (const { name, type, offset } of reflect(shader).params) {
    const value = params[name];
    if (value === undefined) throw new TypeError(`Missing parameter ${name} of ${shader.name}.`);
    const values = Array.isArray(value)
      ? value
      : type === 'vec2f'
        ? encodeValues('df64', [Number(value)])
        : [Number(value)];
    new (/\df\b|f32/.test(type) ? Float32Array : Int32Array)(bytes, offset).set(values);
  }
  return bytes;
}
