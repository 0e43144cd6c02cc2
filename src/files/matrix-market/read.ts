import { GridsolveError } from '../../base/errors.js';
import type { CsrMatrix } from '../../matrix/csr-matrix.js';
import { asAscii, readBytes } from '../bytes.js';
import { compress, type Triplets } from './compress.js';
import { readHeader, type Header } from './header.js';
import { MAX_BYTES } from './limits.js';
import { Scanner } from './scanner.js';

const READER = { name: 'readMatrixMarket', extension: '.mtx', holds: 'matrix', maxBytes: MAX_BYTES };

/**
 * Reads the content of a real Matrix Market file: coordinate or array, plain or gzipped, UTF-8 or UTF-16.
 * Symmetric entries are mirrored and duplicates summed. An array of one column keeps its zeros, so its `values` are
 * the vector. The limits are 1 GiB of text, 2²⁶ rows or columns, and 2²⁷ entries.
 */
export async function readMatrixMarket(input: string | Uint8Array | ArrayBuffer | Blob): Promise<CsrMatrix> {
  try {
    const scanner = new Scanner(asAscii(await readBytes(input, READER)));
    const header = readHeader(scanner);
    const triplets = readEntries(scanner, header);
    if (header.mirror) refuseBothTriangles(scanner, header, triplets);
    return compress(header.rows, header.columns, triplets, header.mirror);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new GridsolveError('out-of-memory', 'There is not enough memory for this matrix. Use a smaller one.', {
      cause,
    });
  }
}

function readIndex(scanner: Scanner, what: string, size: number): number {
  const index = scanner.number(what);
  if (index >= 1 && index <= size && Number.isInteger(index)) return index - 1;
  if (index === 0) throw scanner.error(`${what} is 0, but indices count from 1. Add 1 to every index.`);
  throw scanner.error(`${what} ${index} is out of range. It must be a whole number from 1 to ${size}.`);
}

function readEntries(scanner: Scanner, header: Header): Triplets {
  const { dense, pattern, mirror, entries } = header;
  const [rows, columns, values] = [new Uint32Array(entries), new Uint32Array(entries), new Float64Array(entries)];
  const keepsZeros = !dense || header.columns === 1;
  const fields = dense ? 'one value' : pattern ? 'a row and a column' : 'a row, a column and a value';
  // An array runs down each column: all of it, or from the diagonal (symmetric), or from below that (skew).
  const topOf = (column: number) => (mirror ? column + Number(mirror < 0) : 0);
  let kept = 0;
  for (let n = 0, column = 0, row = topOf(0) - 1; n < entries; n++) {
    if (!scanner.findData()) {
      throw scanner.error(
        `the file ends after ${n} of its ${entries} entries. It is truncated, or the count is wrong.`,
      );
    }
    if (!dense) {
      row = readIndex(scanner, 'the row index', header.rows);
      column = readIndex(scanner, 'the column index', header.columns);
    } else if (++row === header.rows) row = topOf(++column);
    const value = pattern ? 1 : scanner.number('the value');
    // Some published patterns carry a third number, which the banner overrules.
    if (pattern && scanner.hasField()) scanner.number('the third field');
    if (scanner.hasField()) throw scanner.error(`there are too many fields. The banner calls for ${fields} on a line.`);
    if (mirror < 0 && row === column && value !== 0) {
      throw scanner.error("a skew-symmetric matrix has zeros on its diagonal. Remove the entry, or use 'general'.");
    }
    if (value === 0 && !keepsZeros) continue;
    rows[kept] = row;
    columns[kept] = column;
    values[kept++] = value;
  }
  if (scanner.findData())
    throw scanner.error(`there are more entries than the header's ${entries}. Correct the size line.`);
  return { rows: rows.subarray(0, kept), columns: columns.subarray(0, kept), values: values.subarray(0, kept) };
}

/** Either triangle may hold an entry. With both, summing would silently double a matrix that was saved whole. */
function refuseBothTriangles(scanner: Scanner, header: Header, { rows, columns }: Triplets): void {
  if (rows.every((row, n) => row >= columns[n]) || rows.every((row, n) => row <= columns[n])) return;
  // A place in the lower triangle, and in the last bit whether the entry is its image.
  const places = new Float64Array(rows.length)
    .map((_, n) => {
      const [low, high] = [Math.min(rows[n], columns[n]), Math.max(rows[n], columns[n])];
      return 2 * (high * header.rows + low) + Number(rows[n] < columns[n]);
    })
    .sort();
  const twice = places.find((place, n) => place % 2 === 0 && places[n + 1] === place + 1);
  if (twice === undefined) return;
  const [row, column] = [Math.floor(twice / 2 / header.rows) + 1, ((twice / 2) % header.rows) + 1];
  throw scanner.error(
    `the banner says that entries are mirrored, but both (${row}, ${column}) and (${column}, ${row}) are listed. ` +
      "List one triangle, or make the banner 'general'.",
    header.bannerLine,
  );
}
