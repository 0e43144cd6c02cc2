// @ts-check
/** @typedef {import('../../bench/harness.js').Row} Row */

/** @param {number} value */
const figure = (value) =>
  value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(1) : String(Number(value.toPrecision(3)));

/** Whether a row meets its target; undefined if it has none. @param {Row} row */
export const isMet = ({ value, atMost, atLeast }) =>
  atMost === undefined && atLeast === undefined
    ? undefined
    : value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);

/** @param {Row} row */
function cellsOf(row) {
  /** @param {number | undefined} value */
  const optional = (value) => (value === undefined ? '' : figure(value));
  const bound = row.atMost === undefined ? `≥ ${row.atLeast}` : `≤ ${row.atMost}`;
  return [
    row.name,
    `${figure(row.value)} ${row.unit}`,
    isMet(row) === undefined ? '' : `${bound} ${isMet(row) ? 'met' : 'MISSED'}`,
    ...[row.ms, row.iterations, row.error, row.dispatches, row.readbacks].map(optional),
    optional(row.bytesMoved === undefined ? undefined : row.bytesMoved / 1e6),
  ];
}

/** @param {string} title @param {Row[]} rows */
export function formatTable(title, rows) {
  const head = [title, 'result', 'target', 'ms', 'iterations', 'error', 'dispatches', 'read-backs', 'MB moved'];
  const lines = [head, ...rows.map(cellsOf)];
  const widths = head.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const pad = (/** @type {string} */ cell, /** @type {number} */ column) =>
    column < 3 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return lines.map((cells) => cells.map(pad).join('  ').trimEnd()).join('\n');
}
