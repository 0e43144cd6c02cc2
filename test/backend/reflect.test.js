import { expect, test } from 'vitest';
import { offsetsOf, reflect } from '../../src/backend/gpu/reflect.js';
import { parseDeclarations } from './parse-wgsl.js';

const files = import.meta.glob('../../shaders/**/*.wgsl', { eager: true, import: 'default' });
// An include may have the entry point and leave `work` to others; it is read all the same.
const shaders = Object.values(files).filter(({ parts }) => parts.some((part) => part.includes('@compute')));

/** The same record, by wgsl_reflect. */
function parsed({ name, parts }) {
  const { entry, storage, uniforms, structs } = parseDeclarations(parts.join('\n'), name);
  const typeOf = ({ access }) => (access === 'read_write' ? 'storage' : 'read-only-storage');
  const bindings = [
    ...storage.map((buffer) => ({ name: buffer.name, binding: buffer.binding, type: typeOf(buffer) })),
    ...uniforms.map(({ name, binding }) => ({ name, binding, type: 'uniform' })),
  ];
  const members = structs.find(({ name }) => name === 'Params')?.members ?? [];
  return {
    workgroupSize: entry.compute[0].attributes.find(({ name }) => name === 'workgroup_size').value,
    bindings: bindings.sort((a, b) => a.binding - b.binding),
    params: members.map(({ name, type, offset }) => ({ name, type: type.getTypeName(), offset })),
  };
}

test('every shader is read as a full parser reads it', () => {
  expect(shaders.length).toBeGreaterThan(100);
  for (const shader of shaders) expect(reflect(shader), shader.name).toMatchObject(parsed(shader));
});

test.each([
  'backend/gpu/control',
  'fft/port',
  'fft/stage',
  'solver/request',
  'stepping/journal',
  'stopping/known',
  'stopping/state',
])('the host finds the members of %s where a full parser does', (name) => {
  const text = files[`../../shaders/${name}.wgsl`].parts.at(-1);
  const [{ members }] = parseDeclarations(text, name).structs;
  expect(Object.entries(offsetsOf(text))).toEqual(members.map(({ name, offset }) => [name, offset / 4]));
});

test('no shader shares a @binding with one of its includes', () => {
  const clashes = (shader) => reflect(shader).bindings.some(({ binding }, i, all) => binding === all[i + 1]?.binding);
  expect(shaders.filter(clashes).map(({ name }) => name)).toEqual([]);
});

test('members are aligned as WGSL says, and comments are not code', () => {
  const parts = [
    'struct Inner { a: vec2f, b: u32 } // struct Params { OLD: u32 }',
    `struct Params {
       first: u32, // note: none
       size: vec3u, packed: f32, inner: Inner, after: i32, pair: vec2u,
     }
     // @group(0) @binding(7) var<storage> gone: array<f32>;
     @compute @workgroup_size(LANES) fn main() { if (DF64) {} }`,
  ];
  const { params, ...rest } = reflect({ name: 'example', parts });
  expect(params.map(({ offset }) => offset)).toEqual([0, 16, 28, 32, 48, 56]);
  expect(rest).toEqual({ workgroupSize: 'LANES', bindings: [], constants: ['DF64', 'LANES'] });
});
