// JSON, CSV and PNG as people and their programs save them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { root } from '../../scripts/vite/source.js';
import { readCsv } from '../../src/cli/fields/csv.js';
import { readPngMask } from '../../src/cli/fields/png.js';
import { parseJson } from '../../src/cli/problem/json.js';
import { parseProblem } from '../../src/cli/problem/read.js';

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** `read` takes every seeded mutation of `original`, or refuses it properly. */
function fuzz(original, alphabet, read, numRuns) {
  const edit = fc.tuple(fc.nat(original.length), fc.nat(2), fc.array(fc.constantFrom(...alphabet), { maxLength: 2 }));
  const holds = (edits) => {
    const bytes = [...original];
    for (const [at, dropped, added] of edits) bytes.splice(at, dropped, ...added);
    try {
      read(Buffer.from(bytes));
    } catch (error) {
      if (error.code !== 'invalid-input') throw error;
    }
  };
  fc.assert(fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), holds), { seed: 3, numRuns });
}

describe('JSON', () => {
  const plain = ({ value }) =>
    value instanceof Map
      ? Object.fromEntries([...value].map(([key, json]) => [key, plain(json)]))
      : Array.isArray(value)
        ? value.map(plain)
        : value;

  test('is read as JSON.parse reads it', () => {
    const agrees = (text) => expect(plain(parseJson('p', text))).toEqual(JSON.parse(text));
    fc.assert(
      fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), (text) => void agrees(text)),
      { seed: 4, numRuns: 200 },
    );
  });

  test.each([
    ['{\n"a": 1,\n"a": 2}', /line 3: the key 'a' is a duplicate of that on line 2/],
    ['{\n"a": 1\n"b": 2}', /line 3: .*a comma/],
    ['{"a": 0,5}', /decimal point/],
    ['{“a”: 1}', /straight double quotes/],
    ['{a: 1}', /double quotes/],
    ['{"a": NaN}', /finite/],
    ['{"a": "data\\k.npy"}', /Write \/ in a path/],
    ['{"a": [1, 2}', /a comma or \]/],
    ['{"a": 1', /ends where/],
    ['{} {}', /one problem/],
    ['['.repeat(1e5), /limit of 32/],
  ])('fault %# is named', (text, message) => expect(() => parseJson('p', text)).toThrow(message));

  const source = { name: 'p.json', path: join(root, 'examples/problems/p.json') };
  const CLEAN = '{\n"grid": {"size": [5, 4], "centering": "cell"},\n"rhs": 2.5, "options": {"maxIterations": 9}\n}';
  test.each([
    ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16', utf16(CLEAN)],
    ['big-endian UTF-16', utf16(CLEAN).swap16()],
    ["Windows' code page", Buffer.from(CLEAN.replace('{', '{"description": "20 °C",'), 'latin1')],
    ['upper case', CLEAN.toUpperCase()],
    ['snake case', CLEAN.replace('maxIterations', 'max_iterations')],
    ['comments and trailing commas', `// note\n${CLEAN.replace('4]', '4, /* y */ ]').replace('9}', '9,},')}`],
    ['numbers in quotes', CLEAN.replace(/[\d.]+/g, '"$&"')],
  ])('with %s gives the clean problem', (_, content) => {
    expect(parseProblem(source, Buffer.from(content))).toMatchObject({
      problem: { grid: { size: [5, 4], centering: 'cell' } },
      rhs: 2.5,
      solve: { maxIterations: 9 },
    });
  });

  test.each(['floor-slab', 'heated-pipe', 'wall'])('%s.json, damaged, is read or refused', (name) => {
    const original = readFileSync(join(root, `examples/problems/${name}.json`));
    fuzz(original, Buffer.from('{}[]",:\\/*0-e x\n\0'), (bytes) => parseProblem(source, bytes), 300);
  });
});

describe('CSV', () => {
  const read = (content, size = [3, 2]) => [...readCsv({ name: 'k.csv', key: 'k' }, Buffer.from(content), size)];
  const VALUES = [1.5, 2, -3, 4000, 0.25, 6];

  test.each([
    ['commas', '1.5,2,-3\n4e3,.25,6'],
    ['a byte-order mark and CRLF', '\ufeff1.5,2,-3\r\n4000,0.25,6\r\n'],
    ['CR alone', '1.5,2,-3\r4000,0.25,6\r'],
    ['UTF-16 and tabs', utf16('1.5\t2\t-3\r\n4000\t0.25\t6\r\n')],
    ['semicolons and decimal commas', '1,5;2;-3\n4,0E+03;0,25;6\n'],
    ['tabs and decimal commas', '1,5\t2\t-3\n4000\t0,25\t6\n'],
    ['quoted decimal commas', '"1,5","2","-3"\n"4000","0,25","6"\n'],
    ["Excel's sep line", 'sep=;\n1,5;2;-3\n4000;0,25;6\n'],
    ['aligned columns', '   1.5     2  −3\n 4.0D3  0.25   6\n'],
    ['spaces after commas', '1.5, 2, -3\n4000, 0.25, 6\n'],
    ['blank and empty rows', '\n,,\n1.5,2,-3\n\n,,\n4000,0.25,6\n,,\n'],
    ['empty columns', ',1.5,2,-3,,\n,4000,0.25,6,,\n'],
    ['a title and a header', 'Plate 7; 3" thick,,\nx0,x1,x2\n1.5,2,-3\n4000,0.25,6\n'],
    ['comments and a note', '# 1,2,3\n1.5,2,-3\n4000,0.25,6\nMeasured in May\n'],
    ['labels', ',a,b,c\nlow,1.5,2,-3\nhigh,4000,0.25,6\n'],
    ["pandas' numbering", ',0,1,2\n0,1.5,2,-3\n1,4000,0.25,6\n'],
    ["R's numbering", '"","V1","V2","V3"\n"1",1.5,2,-3\n"2",4000,0.25,6\n'],
  ])('with %s', (_, content) => expect(read(content)).toEqual(VALUES));

  test('a line may be a row or a column, 3D is plane after plane, and a mask may be in words', () => {
    expect(read(VALUES.join('\n'), [6])).toEqual(VALUES);
    expect(read(VALUES.join(), [6])).toEqual(VALUES);
    expect(read('1,2\n3,4\n5,6\n7,8', [2, 2, 2])).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    expect(read('TRUE,FALSE,true\nFalse,0,1')).toEqual([1, 0, 1, 0, 0, 1]);
  });

  test.each([
    ['1,2\n3,4\n5,6', /3 rows × 2 columns, but k on the 3 × 2 grid needs 2 rows × 3 columns. It is transposed/],
    ['0,1,2\n1,2,3\n4,5,6', /If line 1 is a header/],
    ['1,2,3\n4,5', /line 2: there are 2 values, but line 1 has 3/],
    ['1,2,3\n4,,6', /line 2, column 2: the cell is empty/],
    ['1,2,3\n,5,6', /line 2, column 1: the cell is empty/],
    ['1,2,3\n4,5,6 W', /line 2, column 3: '6 W'/],
    ['1,2,3\n4,NaN,6', /line 2, column 2: 'NaN'/],
    ['1,2,3\n4,0x10,6', /'0x10'/],
    ['1,2,3\n4,1e999,6', /'1e999'/],
    ['1,2,O\n4,5,6', /Line 1 was taken for a header: 'O' is no number/],
    ['1,5,2,5,3,5\n4,5,5,5,6,5', /Decimal commas/],
    ['1;2;3\n4;5;1.234,5', /thousands separator/],
    ['1,5;2;3\n4;5;1.234', /one decimal mark/],
    ['1,2,3\n4,5,"1,234"', /ambiguous/],
    ['1;2;3\n4;5;1.234', /ambiguous/],
    ['1,2,3\n"4,5,6', /line 2 or later: a quote/],
    ['a,b,c\n', /no numbers/],
    ['PK\x03\x04', /workbook/],
  ])('%j is refused', (content, message) => expect(() => read(content)).toThrow(message));

  test('too many cells are refused unparsed', () => expect(() => read(','.repeat(2 ** 23 + 1))).toThrow(/limit/));

  test('damaged, it is refused or has a finite value for each point', () => {
    const check = (bytes) => expect(read(bytes).filter(Number.isFinite)).toHaveLength(6);
    fuzz(Buffer.from('title\n,0,1,2\n0,1.5,2,-3\n1,4000,0.25,6\n'), Buffer.from(',;\t "\n#.e1a'), check, 500);
  });
});

describe('PNG', () => {
  const [WHITE, BLACK, CLEAR] = [
    [255, 255, 255, 255],
    [0, 0, 0, 255],
    [0, 0, 0, 0],
  ];
  const picture = (pixels, options) =>
    PNG.sync.write({ width: 3, height: 2, data: Buffer.from(pixels.flat()) }, options);
  const read = (bytes, invert, size = [3, 2]) => [...readPngMask({ name: 'm.png', key: 'solid', invert }, bytes, size)];
  const CORNER = [WHITE, BLACK, BLACK, BLACK, BLACK, BLACK];

  test.each([0, 2, 4, 6])('of colour type %i has its top row at yMax', (colorType) => {
    expect(read(picture(CORNER, { colorType }))).toEqual([0, 0, 0, 1, 0, 0]);
    expect(read(picture(CORNER, { colorType }), true)).toEqual([1, 1, 1, 0, 1, 1]);
  });

  test('black ink on nothing needs invert', () => {
    const ink = picture([BLACK, CLEAR, CLEAR, CLEAR, CLEAR, CLEAR]);
    expect(() => read(ink)).toThrow(/"invert": true/);
    expect(read(ink, true)).toEqual([0, 0, 0, 1, 0, 0]);
  });

  test('sizes are checked before anything is inflated, and what inflates further is refused', () => {
    expect(() => read(picture(CORNER), false, [2, 3])).toThrow(/3 × 2 pixels.* 2 × 3 grid/);
    const huge = picture(CORNER).subarray(0, 33);
    huge.writeUInt32BE(2 ** 30, 16);
    expect(() => read(huge)).toThrow(/beyond the limit/);
    const data = deflateSync(Buffer.alloc(1e6));
    const chunk = Buffer.concat([Buffer.from('\0\0\0\0IDAT'), data, Buffer.alloc(4)]);
    chunk.writeUInt32BE(data.length);
    const whole = picture(CORNER);
    expect(() => read(Buffer.concat([whole.subarray(0, 33), chunk, whole.subarray(-12)]))).toThrow(/damaged/);
  });

  test('damaged, it is refused or read as before', () => {
    fuzz(picture(CORNER), [0, 1, 73, 255], (bytes) => expect(read(bytes)).toEqual([0, 0, 0, 1, 0, 0]), 300);
  });
});
