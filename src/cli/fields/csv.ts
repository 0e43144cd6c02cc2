// A field from a CSV file: a line for each row of x, the first at yMin, and in 3D one plane after another.
import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import type { InputFile } from '../problem/types.js';
import { decodeText } from '../text/decode.js';
import { isText, readTable, type Table } from './csv-table.js';
import { placeOfValue, sameShape, showSize } from './shape.js';

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/;
/** 1,234 or 1.234: a fraction in one country and thousands in another. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

function numbersOf(name: string, { rows, margin, delimiter }: Table): Float64Array {
  const width = rows[0].cells.length;
  const values = new Float64Array(rows.length * width);
  const refuse = (row: number, column: number, message: string) =>
    invalidInput(`${name}, line ${rows[row].line}, column ${margin + column + 1}: ${message}`);
  let first: { mark: string; row: number; column: number } | undefined;
  let isFraction = false;
  rows.forEach(({ cells }, row) =>
    cells.forEach((given, column) => {
      const cell = given.toLowerCase().replaceAll('−', '-');
      const truth = ['false', 'true'].indexOf(cell);
      const value = truth >= 0 ? truth : NUMBER.test(cell) ? Number(cell.replace(',', '.').replace('d', 'e')) : NaN;
      if (!Number.isFinite(value)) {
        const fault = given ? `${show(given)} is not a finite number` : 'the cell is empty';
        throw refuse(row, column, `${fault}. Write a plain number, with no unit or thousands separator.`);
      }
      values[row * width + column] = value;
      const mark = /[.,]/.exec(cell)?.[0];
      if (!mark) return;
      first ??= { mark, row, column };
      isFraction ||= !AMBIGUOUS.test(cell);
      if (mark === first.mark) return;
      const other = `line ${rows[first.row].line} has ${show(rows[first.row].cells[first.column])}`;
      throw refuse(row, column, `${show(given)}, but ${other}. Use one decimal mark, and no thousands separator.`);
    }),
  );
  // Semicolons go with decimal commas, and any other delimiter with points.
  if (first && !isFraction && (first.mark === ',') !== (delimiter === ';')) {
    const cell = show(rows[first.row].cells[first.column]);
    const remedy = 'Save with commas between the values, decimal points and no thousands separator.';
    throw refuse(first.row, first.column, `${cell} is ambiguous: it may be a fraction or thousands. ${remedy}`);
  }
  return values;
}

function remedyFor({ rows, header, margin }: Table, [columns, count]: number[], place: string): string {
  const found = [rows[0].cells.length, rows.length];
  if (sameShape(found.toReversed(), [columns, count])) return 'It is transposed: x runs along a line.';
  if (found[1] === count + 1) return `If line ${rows[0].line} is a header, remove it, or start it with #.`;
  const word = found[1] === count - 1 && header?.cells.slice(margin).find(isText);
  if (word) return `Line ${header!.line} was taken for a header: ${show(word)} is no number. Correct it, or add a row.`;
  if (found[1] === count && found[0] === 2 * columns)
    return 'Decimal commas need semicolons between the values; or write points.';
  if (found[1] === count && found[0] === columns + 1) return 'If the first column numbers the rows, remove it.';
  return `Give one value for each ${place}.`;
}

/** Without `size`, a row or a column of any length. */
export function readCsv(file: InputFile & { key: string }, bytes: Uint8Array, size?: readonly number[]): Float64Array {
  const table = readTable(file.name, decodeText(file.name, bytes));
  const values = numbersOf(file.name, table);
  const found = [table.rows[0].cells.length, table.rows.length];
  const [nx, ny, nz = 1] = size ?? [Math.max(...found)];
  const needed = ny === undefined ? [1, nx] : [nx, ny * nz];
  if (sameShape(found, needed)) return values;
  const [has, needs] = [found, needed].map(([columns, rows]) => `${rows} rows × ${columns} columns`);
  const owner = ny === undefined ? file.key : `${file.key} on the ${showSize(size!)} grid`;
  throw invalidInput(
    `${file.name} has ${has}, but ${owner} needs ${needs}. ${remedyFor(table, needed, placeOfValue(file))}`,
  );
}
