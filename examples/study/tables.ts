import { element, type Child } from '../common/dom.js';
import { formatNumber } from '../common/format.js';
import { foldingTable } from '../common/table.js';
import { comparisons } from './comparison.js';
import type { Measurement } from './measure.js';
import type { Study } from './run-study.js';
import { METHODS } from './settings.js';
import type { Spread } from './statistics.js';
import { backendName, BASIS_NAMES, caseName, PHASE_NAMES, threeDigits, verdictText } from './wording.js';

const PHASES_SHOWN = Object.keys(PHASE_NAMES) as (keyof typeof PHASE_NAMES)[];

const cell = (...children: Child[]) => element('td', {}, ...children);

function table(titles: string[], rows: HTMLTableRowElement[], titleClass = '') {
  const head = titles.map((title) => element('th', { class: titleClass }, title));
  return foldingTable(head, rows);
}

function timeCell(spread?: Spread) {
  if (!spread) return element('td', { class: 'absent' }, '–');
  const half = Number(((spread.q3 - spread.q1) / 2).toPrecision(2));
  return cell(threeDigits(spread.median), element('small', {}, ` ±${half}`));
}

function measurementRow(measurement: Measurement, { adapter }: Study) {
  const { status, note = '', iterations, error, ms } = measurement;
  const cells =
    status === 'ok'
      ? [cell(String(iterations)), cell(formatNumber(error!, 2)), ...PHASES_SHOWN.map((phase) => timeCell(ms[phase]))]
      : [element('td', { class: 'words', colspan: 2 + PHASES_SHOWN.length }, note)];
  return element('tr', { 'data-status': status, title: note }, cell(caseName(measurement, adapter)), ...cells);
}

export function measurementTable(study: Study): HTMLTableElement {
  const rows = study.measurements.map((measurement) => measurementRow(measurement, study));
  return table(['Case', 'Iterations', 'Error', ...Object.values(PHASE_NAMES)], rows);
}

export function verdictTable(study: Study): Child {
  const all = comparisons(study);
  if (all.length === 0) return 'There is no WebGPU adapter to compare with, so these are the times of the CPU alone.';
  const rows = all
    .filter(({ basis }) => basis === 'solve')
    .map(({ method, precision }) => {
      const both = all.filter((one) => one.method === method && one.precision === precision);
      const cells = both.map((one) => element('td', { class: 'words', 'data-verdict': one.verdict }, verdictText(one)));
      return element('tr', {}, cell(`${METHODS[method].label}, ${precision}`), ...cells);
    });
  const titles = Object.values(BASIS_NAMES).map((basis) => `${backendName('webgpu', study.adapter)}, ${basis}`);
  return table(['Method', ...titles], rows, 'words');
}
