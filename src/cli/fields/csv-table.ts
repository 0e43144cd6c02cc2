// The block of numbers in a CSV file, without what spreadsheets and people put round it.
import { CsvError, parse } from 'csv-parse/sync';
import { invalidInput } from '../../base/errors.js';
import { MAX_CSV_CELLS } from '../limits.js';

export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  /** Of equal length. */
  rows: Row[];
  delimiter: string;
  /** The cells that were dropped from the left of each row. */
  margin: number;
  /** The last of the titles and headers above. */
  header?: Row;
}

/** What is meant as a value, be it a bad one. */
const VALUE = /^([+\-−]?[.,]?\d[\d.,'\s]*([ed][+\-−]?\d+)?|true|false|[+-]?(nan|inf|infinity)|#[a-z/0]+[!?]?)$/i;
const isValue = (cell: string) => VALUE.test(cell);
export const isText = (cell: string) => cell !== '' && !isValue(cell);

/** Told from the last line that is all numbers, since a title may hold any sign. A comma may be a decimal one. */
function findDelimiter(lines: string[]): string {
  const numbers = lines.findLast((line) => /\d/.test(line) && /^[\d\s.,;|"+\-−ed]*$/i.test(line));
  const line = (numbers ?? lines.findLast((line) => line.trim()) ?? '').replace(/"[^"]*"/g, '0').trim();
  if (/,\s/.test(line) && !/[;|]/.test(line)) return ',';
  return [';', '|', '\t'].find((sign) => line.includes(sign)) ?? (/[^\s,] +[^\s,]/.test(line) ? ' ' : ',');
}

/** Before any is parsed, since a cell takes far more memory than its text. */
function checkCellCount(name: string, text: string, delimiter: string): void {
  let count = 0;
  for (const end of [delimiter, '\n']) {
    for (let at = text.indexOf(end); at >= 0 && count <= MAX_CSV_CELLS; at = text.indexOf(end, at + 1)) count++;
  }
  if (count <= MAX_CSV_CELLS) return;
  throw invalidInput(`${name} has more than the limit of ${MAX_CSV_CELLS} cells. Use a .npy file.`);
}

function split(name: string, text: string): { rows: Row[]; delimiter: string } {
  const declared = /^"?sep=([,;|\t])/i.exec(text)?.[1];
  const delimiter =
    declared ?? findDelimiter(text.slice(text.lastIndexOf('\n', text.length - 2 ** 16) + 1).split('\n'));
  const rows: Row[] = [];
  function keep(record: string[], { lines: line }: { lines: number }) {
    const cells = record.map((cell) => cell.trim()).filter((cell) => cell || delimiter !== ' ');
    if (cells.some(Boolean) && !(cells[0][0] === '#' && isText(cells[0]))) rows.push({ line, cells });
    return null;
  }
  const tight = delimiter === ' ' ? text.replace(/ {2,}/g, ' ') : text;
  checkCellCount(name, tight, delimiter);
  try {
    const lenient = { relax_column_count: true, relax_quotes: true, skip_empty_lines: true, ltrim: delimiter > ' ' };
    parse(tight, { delimiter, record_delimiter: '\n', on_record: keep, ...lenient });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw invalidInput(`${name}, line ${(rows.at(-1)?.line ?? 0) + 1} or later: a quote is not closed. Remove it.`);
  }
  return { rows, delimiter };
}

/** Empty cells at the end of a row do not count. */
const widthOf = ({ cells }: Row) => cells.findLastIndex(Boolean) + 1;

export function readTable(name: string, text: string): Table {
  const { rows: all, delimiter } = split(name, text);
  // Notes below the numbers hold none.
  const end = all.findLastIndex(({ cells }) => cells.some(isValue)) + 1;
  if (end === 0) throw invalidInput(`${name} holds no numbers. Separate them with commas, semicolons or tabs.`);
  const last = all[end - 1];
  const labelled = all.slice(Math.max(0, end - 2), end).every(({ cells }) => isText(cells[0])) && end > 1;
  let margin = labelled ? 1 : last.cells.findIndex(Boolean);
  const isData = ({ cells }: Row) => cells.slice(margin).some(isValue) && !cells.slice(margin).some(isText);
  let start = Math.max(0, all.findIndex(isData));
  if (!labelled)
    margin = all.slice(start, end).reduce((least, { cells }) => Math.min(least, cells.findIndex(Boolean)), margin);

  // pandas and R number the rows, and leave the corner above those numbers empty.
  const numberedFrom = (first: number) =>
    all[first - 1]?.cells[0] === '' &&
    widthOf(all[first - 1]) === widthOf(last) &&
    [0, 1].some((base) => all.slice(first, end).every(({ cells }, n) => cells[0] === String(n + base)));
  const numbered = margin === 0 && [start, start + 1].find((first) => first < end && numberedFrom(first));
  if (numbered) [start, margin] = [numbered, 1];

  const rows = all.slice(start, end);
  const width = widthOf(rows[0]);
  const ragged = rows.find((row) => widthOf(row) !== width && !row.cells.slice(margin).some(isText));
  if (ragged) {
    const commas = delimiter === ',' ? ' Decimal commas need semicolons between the values; or write points.' : '';
    const counts = `${widthOf(ragged) - margin} values, but line ${rows[0].line} has ${width - margin}`;
    throw invalidInput(`${name}, line ${ragged.line}: there are ${counts}. Fill every row.${commas}`);
  }
  const trimmed = rows.map((row) => ({ ...row, cells: row.cells.slice(margin, Math.max(width, widthOf(row))) }));
  return { rows: trimmed, delimiter, margin, header: all[start - 1] };
}
