import { listOf, show } from '../../base/checks.js';
import { MAX_ENTRIES, MAX_SIZE } from './limits.js';
import type { Scanner } from './scanner.js';

export interface Header {
  /** The array format, as opposed to the coordinate one. */
  dense: boolean;
  pattern: boolean;
  /** The factor of an entry's mirror image: 1 (symmetric), −1 (skew-symmetric) or 0 (general). */
  mirror: number;
  rows: number;
  columns: number;
  /** Lines of data. */
  entries: number;
  bannerLine: number;
}

const BANNER = /^%+\s*matrixmarket\s+(?=matrix|vector)/i;
const FIELDS = ['real', 'double', 'integer', 'unsigned-integer', 'pattern'];
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['skew-symmetric', -1],
  ['hermitian', 1],
]);

function readBanner(scanner: Scanner) {
  while (scanner.hasField() || !BANNER.test(scanner.peek())) {
    if (!scanner.hasField() && scanner.nextLine()) continue;
    const example = '%%MatrixMarket matrix coordinate real general';
    throw scanner.error(`the banner is missing. The file's content must begin with a line such as '${example}'.`, 1);
  }
  const words = scanner.peek().replace(BANNER, '').toLowerCase().split(/\s+/);
  if (words[2] === 'complex') throw scanner.error('the matrix is complex. Only real matrices can be read.');
  const word = (at: number, what: string, choices: string[]) => {
    if (choices.includes(words[at])) return words[at];
    throw scanner.error(
      `the banner's ${what} is ${words[at] ? show(words[at]) : 'missing'}. Use one of ${listOf(choices)}.`,
    );
  };
  word(0, 'object', ['matrix']);
  const dense = word(1, 'format', ['coordinate', 'array']) === 'array';
  const pattern = word(2, 'field', dense ? FIELDS.slice(0, -1) : FIELDS) === 'pattern';
  return { dense, pattern, mirror: MIRRORS.get(word(3, 'symmetry', [...MIRRORS.keys()]))!, bannerLine: scanner.line };
}

/** Reads the banner and the size line, and refuses sizes that are beyond the limits or the file. */
export function readHeader(scanner: Scanner): Header {
  const banner = readBanner(scanner);
  const { dense, pattern, mirror } = banner;
  if (!scanner.findData()) throw scanner.error('the file ends before its size line. It is truncated.');
  const limit = (what: string, count: number, most: number) => {
    if (count <= most) return count;
    throw scanner.error(`the header claims ${count} ${what}, but the limit is ${most}. Use a smaller matrix.`);
  };
  const readCount = (what: string) => {
    const count = scanner.number(`the number of ${what}`);
    if (Number.isInteger(count) && count >= 0) return Math.abs(count);
    throw scanner.error(`the number of ${what} is ${count}. It must be a whole number of at least 0.`);
  };
  const [rows, columns] = ['rows', 'columns'].map((what) => limit(what, readCount(what), MAX_SIZE));
  if (mirror && rows !== columns) {
    throw scanner.error(
      `a ${rows} × ${columns} matrix is not square, so it has no symmetry. Make the banner 'general'.`,
    );
  }
  const listed = !dense ? readCount('entries') : mirror ? (rows * (rows + mirror)) / 2 : rows * columns;
  const entries = limit('entries', listed, MAX_ENTRIES);
  if (scanner.hasField()) {
    throw scanner.error(
      `the size line has too many fields. Give only ${dense ? 'rows and columns' : 'rows, columns and entries'}.`,
    );
  }
  // Each field takes at least a digit and a separator.
  if (entries * 2 * (dense ? 1 : pattern ? 2 : 3) > scanner.bytesLeft) {
    throw scanner.error(
      `the header claims ${entries} entries, more than the ${scanner.bytesLeft} bytes after it can hold. ` +
        'The file is truncated, or the count is wrong.',
    );
  }
  return { ...banner, rows, columns, entries };
}
