import { gzipSync } from 'node:zlib';
import { GridsolveError, readMatrixMarket } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { readBytes } from '../../src/files/bytes.js';
import { failureOf, seededRandom } from '../support/numbers.js';

const file = (kind, ...lines) => [`%%MatrixMarket matrix ${kind}`, ...lines, ''].join('\n');
const general = (...lines) => file('coordinate real general', ...lines);
const utf16 = (text) => Buffer.from(text, 'utf16le');

const csr = (columns, rowOffsets, columnIndices, values) => ({
  rows: rowOffsets.length - 1,
  columns,
  rowOffsets: Uint32Array.from(rowOffsets),
  columnIndices: Uint32Array.from(columnIndices),
  values: Float64Array.from(values),
});

const ENTRIES = ['1 1 4', '1 2 -1.5', '2 1 -1.5', '2 2 5', '2 3 0.25', '3 2 0.25', '3 3 600'];
const CLEAN = general('3 3 7', ...ENTRIES);
const EXPECTED = csr(3, [0, 2, 5, 7], [0, 1, 0, 1, 2, 1, 2], [4, -1.5, -1.5, 5, 0.25, 0.25, 600]);

describe('the same matrix', () => {
  test.each(
    Object.entries({
      'a clean file': CLEAN,
      'any order': general('3 3 7', ...ENTRIES.toReversed()),
      duplicates: general('3 3 9', '3 3 100', ...ENTRIES.slice(0, -1), '3 3 200', '3 3 300'),
      'a lower triangle': file(
        'coordinate real symmetric',
        '3 3 5',
        '1 1 4',
        '2 1 -1.5',
        '2 2 5',
        '3 2 .25',
        '3 3 600',
      ),
      'mixed triangles': file('coordinate real symmetric', '3 3 5', '1 1 4', '1 2 -1.5', '2 2 5', '3 2 .25', '3 3 600'),
      'an array': file('array real general', '3 3', 4, -1.5, 0, -1.5, 5, 0.25, 0, 0.25, 600),
      'a symmetric array': file('array real symmetric', '3 3', 4, -1.5, 0, 5, 0.25, 600),
      'comments and blank lines': `\n% ö\n${CLEAN.replaceAll('\n', '\n\n% 1 1 1\n  \n').replace('600', '600 % end')}`,
      'capital letters': CLEAN.toUpperCase(),
      'tabs and spaces': CLEAN.replaceAll(' ', ' \t ').replaceAll('\n', ' \n\t'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no final newline': CLEAN.trim(),
      'Fortran exponents': CLEAN.replace('600', '0.6D+03').replace('0.25', '+2.5d-1').replace('1 1 4', '1 1 0.4+001'),
      'indices written as reals': CLEAN.replace('2 3 0.25', '2.000e+00 3. 0.25'),
      'a byte-order mark in a string': `\ufeff${CLEAN}`,
      'a byte-order mark in bytes': Buffer.from(`\ufeff${CLEAN}`),
      'a comment in Latin-1': Buffer.from(CLEAN.replace('\n', '\n% café\n'), 'latin1'),
      'UTF-16LE': utf16(`\ufeff${CLEAN}`),
      'UTF-16BE': utf16(`\ufeff${CLEAN}`).swap16(),
      'UTF-16 with no mark': utf16(CLEAN),
      gzip: gzipSync(CLEAN),
      'gzipped UTF-16 in a Blob': new Blob([gzipSync(utf16(`\ufeff${CLEAN}`))]),
      'part of a buffer': Buffer.from(`xx${CLEAN}yy`).subarray(2, -2),
      'an ArrayBuffer': new TextEncoder().encode(CLEAN).buffer,
    }),
  )('from %s', async (_, input) => expect(await readMatrixMarket(input)).toEqual(EXPECTED));
});

test.each([
  ['coordinate integer general', ['2 3 2', '2 3 -7', '2 1 0'], csr(3, [0, 0, 2], [0, 2], [0, -7])],
  ['coordinate pattern general', ['2 2 2', '1 2 7', '2 1 0'], csr(2, [0, 1, 2], [1, 0], [1, 1])],
  ['coordinate pattern symmetric', ['2 2 2', '2 1', '2 2'], csr(2, [0, 1, 3], [1, 0, 1], [1, 1, 1])],
  ['coordinate real skew-symmetric', ['2 2 1', '2 1 3'], csr(2, [0, 1, 2], [1, 0], [-3, 3])],
  ['coordinate real general', ['2 2 0'], csr(2, [0, 0, 0], [], [])],
  ['array integer skew-symmetric', ['3 3', 1, 2, 3], csr(3, [0, 2, 4, 6], [1, 2, 0, 2, 0, 1], [-1, -2, 1, -3, 2, 3])],
  ['array real general', ['2 3', 1, 2, 3, 4, 5, 6], csr(3, [0, 3, 6], [0, 1, 2, 0, 1, 2], [1, 3, 5, 2, 4, 6])],
  ['array real general', ['3 1', 1, 0, 3], csr(1, [0, 1, 2, 3], [0, 0, 0], [1, 0, 3])],
])('%s: %j', async (kind, lines, expected) => expect(await readMatrixMarket(file(kind, ...lines))).toEqual(expected));

test('numbers are rounded as the language rounds them', async () => {
  const random = seededRandom(3);
  const digits = (most) => Array.from({ length: 1 + random() * most }, () => Math.floor(10 * random())).join('');
  const exponent = (range) => Math.floor((random() - 0.55) * range);
  const numbers = Array.from({ length: 20000 }, (_, n) => `${digits(9)}.${digits(14)}e${exponent(n % 2 ? 50 : 620)}`);
  numbers.push(
    '9007199254740993',
    '9007199254740993.0000001',
    '2.4703282292062328e-324',
    '1e23',
    `0.${'3'.repeat(9e4)}`,
  );
  const { values } = await readMatrixMarket(gzipSync(file('array real general', `${numbers.length} 1`, ...numbers)));
  expect(values).toEqual(Float64Array.from(numbers, Number));
});

test('a long row in random order is sorted, and its duplicates summed', async () => {
  const random = seededRandom(4);
  const sums = new Float64Array(100);
  const lines = Array.from({ length: 3000 }, () => {
    const [column, value] = [Math.floor(100 * random()), random()];
    sums[column] += value;
    return `1 ${column + 1} ${value}`;
  });
  expect(await readMatrixMarket(general('1 100 3000', ...lines))).toEqual(csr(100, [0, 100], sums.keys(), sums));
});

test.each([
  [/line 1: the banner is missing/, CLEAN.slice(CLEAN.indexOf('\n') + 1)],
  [/line 1: the banner is missing/, ''],
  [/line 1: the matrix is complex/, file('coordinate complex general', '1 1 1', '1 1 1 0')],
  [/line 1: the banner's symmetry is 'symetric'/, file('coordinate real symetric', '1 1 0')],
  [/line 1: the banner's field is 'pattern'/, file('array pattern general', '1 1')],
  [/line 1: .* both \(2, 1\) and \(1, 2\)/, CLEAN.replace('general', 'symmetric')],
  [/line 2: the file ends before its size line/, general('% only a comment')],
  [/line 2: the number of entries is missing/, general('3 3')],
  [/line 2: the number of rows is -3/, general('-3 3 0')],
  [/line 2: .* not square/, file('coordinate real symmetric', '2 3 0')],
  [/line 2: the size line has too many fields/, file('array real general', '1 1 1', 1)],
  [/line 2: the header claims 100000000 entries, more than the 7 bytes/, general('9 9 100000000', '1 1 1')],
  [/line 2: the header claims 4000000000 rows, but the limit is 67108864/, general('4000000000 1 1', '1 1 1')],
  [/line 2: the header claims 10000000000 entries, but the limit/, file('array real general', '100000 100000', 1)],
  [/line 8: the file ends after 6 of its 7 entries. It is truncated/, general('3 3 7', ...ENTRIES.slice(0, -1))],
  [/line 9: the value is missing. Is the file truncated/, CLEAN.slice(0, -5)],
  [/line 9: there are more entries than the header's 6/, general('3 3 6', ...ENTRIES)],
  [/line 3: the row index is 0, but indices count from 1/, general('2 2 1', '0 1 1')],
  [/line 4: the column index 3 is out of range/, general('2 2 1', '% c', '1 3 1').replaceAll('\n', '\r\n')],
  [/line 3: the row index 1.5 is out of range/, general('2 2 1', '1.5 1 1')],
  [/line 4: the value is '-1,5'.* comma/, CLEAN.replace('-1.5', '-1,5')],
  [/line 3: the value is too large/, general('1 1 1', '1 1 1e999')],
  [/line 3: the third field is 'x'/, file('coordinate pattern general', '1 1 1', '1 1 x')],
  [/line 3: .* a row and a column on a line/, file('coordinate pattern general', '1 1 1', '1 1 1 2')],
  [/line 3: there are too many fields/, general('1 1 1', '1 1 1 2')],
  [
    /line 3: a skew-symmetric matrix has zeros on its diagonal/,
    file('coordinate real skew-symmetric', '1 1 1', '1 1 2'),
  ],
  ...['nan', '-Inf', '1e', '.', '-', '1.2.3', '0x10', '1-234', '1.5-2'].map((value) => [
    new RegExp(`line 3: the value is '${value}', which is not a number`),
    general('1 1 1', `1 1 ${value}`),
  ]),
  [/gzip data is truncated/, gzipSync(CLEAN).subarray(0, -12)],
  [/archive. Unpack it/, gzipSync(`${'a.mtx'.padEnd(257, '\0')}ustar`)],
  [/string, Uint8Array or Blob, but was given null/, null],
])('refuses: %s', async (message, input) => {
  const error = await failureOf(readMatrixMarket(input));
  expect(error).toBeInstanceOf(GridsolveError);
  expect(error.code).toBe('invalid-input');
  expect(error.message).toMatch(message);
});

test('inflating stops at the limit', async () => {
  await expect(readBytes(gzipSync(Buffer.alloc(2 ** 22)), { maxBytes: 2 ** 16 })).rejects.toThrow(
    /limit of 65536 bytes/,
  );
});
