// The CSV and JSON exports. docs/timing-study.md describes both; a change of meaning needs a new FORMAT_VERSION.
import { comparisons } from './comparison.js';
import { ERROR_LIMITS } from './model-problem.js';
import type { Study } from './run-study.js';
import { PHASES } from './trial.js';
import { adapterName } from './wording.js';

const FORMAT_VERSION = 1;

type Cell = string | number | boolean | undefined;

const sixDigits = (value: number) => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));

function csvCell(cell: Cell): string {
  if (typeof cell === 'number') return String(sixDigits(cell));
  if (typeof cell !== 'string') return String(cell ?? '');
  // A spreadsheet runs text that starts like a formula, even in quotes. An apostrophe keeps it text.
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csvRow(study: Study, measurement: Partial<Study['measurements'][number]>): Record<string, Cell> {
  const { backend, method, precision, size, status, iterations, error, firstSetupMs, ms, note } = measurement;
  const times = PHASES.flatMap((phase) =>
    (['median', 'q1', 'q3'] as const).map((statistic) => [
      `${phase.toLowerCase()}_${statistic}_ms`,
      ms?.[phase]?.[statistic],
    ]),
  );
  return {
    format_version: FORMAT_VERSION,
    date: study.date,
    adapter: adapterName(study.adapter),
    software_adapter: study.adapter?.software,
    complete: study.complete,
    ...{ backend, method, precision, size, status, iterations, error },
    repeats: study.settings.repeats,
    first_setup_ms: firstSetupMs,
    ...Object.fromEntries(times),
    note,
  };
}

export function studyCsv(study: Study): string {
  const header = Object.keys(csvRow(study, {}));
  const rows = study.measurements.map((measurement) => Object.values(csvRow(study, measurement)));
  return [header, ...rows].map((cells) => `${cells.map(csvCell).join(',')}\r\n`).join('');
}

export function studyJson(study: Study): string {
  const file = {
    format: 'gridsolve-timing-study',
    formatVersion: FORMAT_VERSION,
    ...study,
    adapter: study.adapter && { name: adapterName(study.adapter), ...study.adapter },
    errorLimits: ERROR_LIMITS,
    comparisons: comparisons(study),
  };
  return `${JSON.stringify(file, (_, value) => (typeof value === 'number' ? sixDigits(value) : value), 2)}\n`;
}
