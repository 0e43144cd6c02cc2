import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { GridsolveError, readNpy, writeNpy, writeVtk } from 'gridsolve';
import { expect, test } from 'vitest';

function npy(dictionary, ...data) {
  const text = Buffer.from(`{${dictionary}}\n`);
  return Buffer.concat([
    Buffer.from('\x93NUMPY\x01\x00', 'latin1'),
    Buffer.of(text.length, 0),
    text,
    Buffer.of(...data),
  ]);
}

test.each([Float64Array, Float32Array, Int32Array, Uint16Array, Int8Array])(
  '%o comes back as it went, in any wrapping',
  async (Type) => {
    const values = Type.of(9, 1, 2, 3, 4, 5, 6).subarray(1);
    const bytes = writeNpy(values, [3, 2]);
    expect((bytes.length - values.byteLength) % 64).toBe(0);
    for (const input of [bytes, bytes.buffer, new Blob([bytes]), gzipSync(bytes)]) {
      expect(await readNpy(input)).toEqual({ values, size: [3, 2] });
    }
  },
);

test('big-endian data in Fortran order is turned, and the file left as it was', async () => {
  const file = npy(`"shape": (2L, 3L), "fortran_order": True, "descr": ">i2"`, 0, 1, 0, 4, 0, 2, 0, 5, 0, 3, 1, 0);
  const before = Buffer.from(file);
  expect(await readNpy(file)).toEqual({ values: Int16Array.of(1, 2, 3, 4, 5, 256), size: [3, 2] });
  expect(file).toEqual(before);
});

test("a scalar has no axes, and Arm's long double is told from x86's", async () => {
  const scalar = (...data) => readNpy(npy("'descr': '<f16', 'fortran_order': False, 'shape': ()", ...data));
  const expected = { values: Float64Array.of(-3), size: [] };
  expect(await scalar(...Array(13).fill(0), 0x80, 0x00, 0xc0)).toEqual(expected);
  expect(await scalar(...Array(7).fill(0), 0xc0, 0x00, 0xc0, 1, 2, 3, 4, 0, 0x40)).toEqual(expected);
});

test('a header is not believed', async () => {
  const huge = npy("'descr': '<f8', 'fortran_order': False, 'shape': (100000, 100000)", 1, 2);
  await expect(readNpy(huge)).rejects.toThrow('shape (100000, 100000) needs 80000000000 bytes of data, and it has 2');
  await expect(readNpy(npy("'descr': '|O', 'fortran_order': False, 'shape': (1,)"))).rejects.toThrow('pickled');
});

test('a damaged file is read or refused, and nothing else', () => {
  const sound = writeNpy([1, 2, 3, 4, 5, 6], [3, 2]);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("0123456789(),'<>fiub")));
  const damage = fc.array(fc.tuple(fc.nat(80), byte), { maxLength: 3 });
  return fc.assert(
    fc.asyncProperty(damage, fc.nat(2 * sound.length), async (changes, length) => {
      const bytes = sound.slice(0, length);
      for (const [at, value] of changes) bytes[at] = value;
      const outcome = await readNpy(bytes).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(GridsolveError);
      else expect(outcome.values.length).toBe(outcome.size.reduce((a, b) => a * b, 1));
    }),
    { seed: 7, numRuns: 3000 },
  );
});

test('the writers name what does not fit', () => {
  expect(() => writeNpy([1, 2, 3], [2, 2])).toThrow('3 entries, but size [2, 2] has 4');
  expect(() => writeNpy([1, '2'], [2])).toThrow("values[1] must be a number, but is '2'");
  expect(() => writeVtk({ size: [2, 2] }, { u: [1] })).toThrow("'u' has 1 values, but the grid of 2 × 2 has 4");
  expect(() => writeVtk({ size: [2] }, [1, 2])).toThrow('{ u: solution }');
  expect(() => writeVtk({ size: [2] }, { 'a\0': [1, 2] })).toThrow('XML cannot hold');
  expect(() => writeVtk({ points: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 3] }, {})).toThrow('triangles[2] is 3');
});
