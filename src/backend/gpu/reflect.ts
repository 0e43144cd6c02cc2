// What the host must know of a shader, read from its declarations. This knows only the plain forms that our shaders
// use, and test/backend/reflect.test.js holds it to a full parser on every one of them.
import type { Shader } from '../kernel.js';

/** A buffer of a shader's group 0. The one named `params` is filled by the backend. */
export interface Binding {
  name: string;
  binding: number;
  type: GPUBufferBindingType;
}

/** A member of a struct, with its offset in bytes. */
interface Member {
  name: string;
  type: string;
  offset: number;
}

export interface Reflection {
  /** Its digits, or the name of the constant that gives it. */
  workgroupSize: string;
  bindings: Binding[];
  /** The members of the Params struct. */
  params: Member[];
  /** The names in UPPER_CASE that the code uses, which a launch may define. */
  constants: string[];
}

const BINDING = /@group\(0\) @binding\((\d+)\) var<(uniform|storage)(, read_write)?> (\w+)/g;

const withoutComments = (code: string) => code.replace(/\/\/.*/g, '');

const roundUp = (bytes: number, multiple: number) => Math.ceil(bytes / multiple) * multiple;

/** By "Alignment and Size" in the WGSL specification, for 32-bit scalars, their vectors, and structs of those. */
function layoutOf(type: string, code: string): { size: number; align: number; members: Member[] } {
  const body = new RegExp(`struct ${type} {([^}]*)`).exec(code)?.[1];
  const members: Member[] = [];
  if (!body) {
    const size = 4 * Number(/^vec(\d)/.exec(type)?.[1] ?? 1);
    return { size, align: size === 12 ? 16 : size, members };
  }
  let end = 0;
  let align = 4;
  for (const [, name, type] of body.matchAll(/(\w+): (\w+)/g)) {
    const member = layoutOf(type, code);
    const offset = roundUp(end, member.align);
    members.push({ name, type, offset });
    end = offset + member.size;
    align = Math.max(align, member.align);
  }
  return { size: roundUp(end, align), align, members };
}

/** The word offset of each member of a file's first struct, which the host shares with shaders. */
/* @__NO_SIDE_EFFECTS__ */
export function offsetsOf<Name extends string>(text: string): Record<Name, number> {
  const { members } = layoutOf('\\w+', withoutComments(text));
  return Object.fromEntries(members.map(({ name, offset }) => [name, offset / 4])) as Record<Name, number>;
}

function read({ parts }: Shader): Reflection {
  const code = withoutComments(parts.join('\n'));
  const bindings = [...code.matchAll(BINDING)].map(([, binding, space, writable, name]): Binding => ({
    name,
    binding: Number(binding),
    type: space === 'uniform' ? space : writable ? 'storage' : 'read-only-storage',
  }));
  return {
    workgroupSize: /@workgroup_size\((\w+)/.exec(code)![1],
    bindings: bindings.sort((a, b) => a.binding - b.binding),
    params: layoutOf('Params', code).members,
    constants: [...new Set(code.match(/\b[A-Z][A-Z\d_]*\b/g))].sort(),
  };
}

const reflections = new WeakMap<Shader, Reflection>();

/** Each shader is read once, when it is first prepared on a GPU. */
export function reflect(shader: Shader): Reflection {
  if (!reflections.has(shader)) reflections.set(shader, read(shader));
  return reflections.get(shader)!;
}
