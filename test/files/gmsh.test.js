import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { GridsolveError, readGmsh, writeVtk } from 'gridsolve';
import { describe, expect, test } from 'vitest';

// A square of two triangles and a node that neither uses. A row is text, or numbers with a letter each: int, size or double.
const NAMES = ['$PhysicalNames', '2', '1 1 "the wall"', '2 1 "__proto__"', '$EndPhysicalNames'];
const NODES = [
  [40, 0, 0, 0],
  [7, 9, 9, 9],
  [2e9, 1.5, 0, 0],
  [3, 1.5, 1, 0],
  [11, 0, 1, 0],
];
const ELEMENTS = [
  [15, 0, 7],
  [1, 1, 40, 2e9],
  [2, 1, 40, 2e9, 3],
  [2, 1, 40, 11, 3],
  [2, 6, 3, 11, 40],
];
const format2 = (binary) => [
  ...['$Nodes', '5', ...NODES.map((node) => ['iddd', ...node]), '$EndNodes', '$Elements', '5'],
  ...ELEMENTS.map(([type, group, ...nodes], n) => [
    'i',
    ...(binary ? [type, 1, 2, n] : [n, type, 2]),
    group,
    1,
    ...nodes,
  ]),
  '$EndElements',
];
const format4 = () => [
  ...['$Entities', ['s', 0, 1, 2, 0], ['iddddddsis', 1, 0, 0, 0, 1, 1, 0, 1, -1, 0]],
  ...[['iddddddsis', 1, 0, 0, 0, 1, 1, 0, 1, 1, 0], ['iddddddsiis', 2, 0, 0, 0, 1, 1, 0, 2, 1, -6, 0], '$EndEntities'],
  ...['$Nodes', ['s', 1, 5, 3, 2e9], ['iiis', 2, 1, 0, 5], ...NODES.map(([tag]) => ['s', tag])],
  ...[...NODES.map(([, ...position]) => ['d', ...position]), '$EndNodes', '$Elements', ['s', 3, 3, 1, 3]],
  ...[
    ['iiis', 1, 1, 1, 1, 1, 40, 2e9],
    ['iiis', 2, 1, 2, 1, 2, 40, 2e9, 3],
    ['iiis', 2, 2, 2, 1, 3, 40, 11, 3],
  ],
  '$EndElements',
];
const SQUARE = {
  points: Float64Array.of(0, 0, 1.5, 0, 1.5, 1, 0, 1),
  triangles: Uint32Array.of(0, 1, 2, 0, 3, 2),
  edges: { 'the wall': Uint32Array.of(0, 1) },
  regions: { ['__proto__']: Uint32Array.of(0, 1), 6: Uint32Array.of(1) },
};

/** `order` is 'LE' or 'BE' for a binary file. A row's last letter goes for the rest of it. */
function file(version, order, sizeBytes = 8) {
  const rows = [
    ...[
      '$MeshFormat',
      `${version} ${order ? 1 : 0} ${sizeBytes}`,
      ...(order ? [['i', 1]] : []),
      '$EndMeshFormat',
      ...NAMES,
    ],
    ...['$Comments', '$Nodes cost $5', '$EndComments', ...(version === '2.2' ? format2(order) : format4())],
    ...['$NodeData', ['d', 1, 2], '$EndNodeData'],
  ];
  const pack = (letter, value) => {
    const bytes = Buffer.alloc({ i: 4, s: sizeBytes, d: 8 }[letter]);
    if (letter === 'd') bytes[`writeDouble${order}`](value);
    else if (bytes.length === 8) bytes[`writeBigUInt64${order}`](BigInt(value));
    else bytes[`writeInt32${order}`](value);
    return bytes;
  };
  return Buffer.concat(
    rows.flatMap((row) => {
      if (typeof row === 'string')
        return Buffer.from(`${order && row.startsWith('$End') && !/Names/.test(row) ? '\n' : ''}${row}\n`);
      const [letters, ...values] = row;
      return order
        ? values.map((value, n) => pack(letters[n] ?? letters.at(-1), value))
        : Buffer.from(`${values.join(' ')}\n`);
    }),
  );
}

describe.each(
  [
    ['2.2'],
    ['2.2', 'LE'],
    ['2.2', 'BE'],
    ['4.1'],
    ['4.1', 'LE'],
    ['4.1', 'BE'],
    ['4.1', 'LE', 4],
    ['4.1', 'BE', 4],
  ].map((kind) => [kind.join(' '), file(...kind)]),
)('format %s', (_, bytes) => {
  test('is read, in any wrapping', async () => {
    for (const input of [bytes, new Blob([bytes]), gzipSync(bytes)]) expect(await readGmsh(input)).toEqual(SQUARE);
  });

  test('is refused wherever it is cut', async () => {
    for (let end = 0; end < bytes.indexOf('$EndElements') + 12; end++) {
      await expect(readGmsh(bytes.subarray(0, end))).rejects.toThrow(GridsolveError);
    }
  });

  test('gives a valid mesh or a GridsolveError, however it is damaged', async () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc
        .constantFrom('-1', '0', '4294967295', '9007199254740991', '1e999', '\n', '$', '\xff\xff\xff\x7f')
        .map((text) => Buffer.from(text, 'latin1')),
    );
    const edits = fc.array(fc.tuple(fc.nat(bytes.length), piece, fc.boolean()), { minLength: 1, maxLength: 3 });
    const survives = async (list) => {
      const damaged = list.reduce(
        (old, [at, added, overwrite]) =>
          Buffer.concat([old.subarray(0, at), added, old.subarray(at + (overwrite ? added.length : 1))]),
        bytes,
      );
      await readGmsh(damaged).then(
        (mesh) => writeVtk(mesh, {}),
        (error) => expect(error).toBeInstanceOf(GridsolveError),
      );
    };
    await fc.assert(fc.asyncProperty(edits, survives), { seed: 1, numRuns: 400 });
  });
});

const text = file('4.1').toString();

test('Windows text, Latin-1 names and node numbers past 2³² are read', async () => {
  expect(await readGmsh(`\ufeff${text.replaceAll('\n', '\r\n')}`)).toEqual(SQUARE);
  expect(await readGmsh(text.replaceAll('2000000000', '9007199254740991'))).toEqual(SQUARE);
  expect((await readGmsh(Buffer.from(text.replace('the wall', 'Tür'), 'latin1'))).edges).toHaveProperty('Tür');
});

test.each([
  ['is empty', ''],
  ['not its name', 'disc.msh'],
  ['is binary', file('4.1', 'LE').toString()],
  ["format '4'", text.replace('4.1', '4')],
  ['announces 4000000000 nodes', text.replace('1 5 3', '1 4000000000 3')],
  ['announces 6 nodes, but has 5', text.replace('1 5 3', '1 6 3')],
  ['node 40 is listed twice', text.replace('\n7\n', '\n40\n')],
  ['uses node 12', text.replace('40 11 3', '40 12 3')],
  ["line 28, in $Nodes: '1,5'", text.replace('1.5', '1,5')],
  ['a coordinate is Infinity', text.replace('1.5', '1e999')],
  ['z runs from 0 to 0.01', text.replace('1.5 1 0', '1.5 1 0.01')],
  ["Gmsh's type 140", text.replace('2 2 2 1', '2 2 140 1')],
  ['readGmsh takes', 42],
])('the error says: %s', async (message, input) => {
  await expect(readGmsh(input)).rejects.toThrow(message);
});
