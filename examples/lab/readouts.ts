import type { SolveReport } from 'gridsolve';
import { find } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import { showLegend } from '../common/legend.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { methodName } from '../common/race.js';
import { addReadout } from '../common/readout.js';
import { COLOUR_MAP } from './renderer.js';

const span = addReadout('span', 'Potential difference');
const iterations = addReadout('iterations', 'Iterations');
const time = addReadout('time', 'Update and solve');
const difference = addReadout('difference', 'Difference from the CPU');

export function showRange({ min, max }: { min: number; max: number }): void {
  showLegend(find('#legend'), { map: COLOUR_MAP, label: 'Potential u', unit: 'V', min, max });
  span.show(formatQuantity(max - min, 'V'), { value: max - min, note: 'from least u to greatest' });
}

export function showSolve(report: SolveReport, ms: number, size: number, software: boolean): void {
  iterations.show(String(report.iterations), {
    value: report.iterations,
    note: `${methodName(report)}, ${report.status}`,
  });
  time.show(formatQuantity(ms / 1000, 's'), {
    value: ms,
    note: `${size} × ${size}, ${software ? 'software adapter' : 'GPU'}`,
  });
  if (!report.rhsShift) return clearNotice('singular');
  const taken = `${formatNumber(report.rhsShift)} V/m²`;
  showNotice(
    'singular',
    `A sealed region has sources but no outlet, so their mean, ${taken}, is taken from all of it.`,
  );
}

export const showUnverified = (note = 'not verified yet') => difference.show('–', { note });

export function showVerification({ verification }: SolveReport): void {
  const { ok, bound, difference: value } = verification!;
  const note = `${ok ? 'agrees: within' : 'disagrees: beyond'} ${formatNumber(bound, 2)}`;
  difference.show(formatNumber(value, 2), { value, note });
}
