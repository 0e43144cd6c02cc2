// Shows a matrix: its name, its pattern and its figures.
import type { CsrMatrix } from 'gridsolve';
import { find } from '../common/dom.js';
import { formatNumber } from '../common/format.js';
import { addReadout } from '../common/readout.js';
import type { Facts } from './inspect.js';
import { drawPattern } from './pattern.js';

const size = addReadout('rows', 'Rows');
const entries = addReadout('entries', 'Stored entries');
const symmetry = addReadout('symmetric', 'Symmetric');
const band = addReadout('bandwidth', 'Bandwidth');
const diagonal = addReadout('zeros', 'Diagonal zeros');
const longest = addReadout('longest', 'Longest row');

const counted = (value: number, note?: string) => [value.toLocaleString('en'), { value, note }] as const;

export function showPortrait(name: string, matrix: CsrMatrix, facts: Facts): void {
  const { rows, columns, values } = matrix;
  find('#name').textContent = name;
  drawPattern(find('canvas'), find('#legend'), matrix, facts.magnitudes);
  size.show(...counted(rows, `by ${columns.toLocaleString('en')} ${columns === 1 ? 'column' : 'columns'}`));
  entries.show(...counted(values.length, `${formatNumber((100 * values.length) / (rows * columns || 1), 2)} % of all`));
  symmetry.show(facts.symmetric ? 'Yes' : 'No', { value: Number(facts.symmetric) });
  band.show(...counted(facts.bandwidth));
  diagonal.show(...counted(facts.zerosOnDiagonal));
  longest.show(...counted(facts.longestRow));
}
