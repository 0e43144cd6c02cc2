import type { Modes, SolveReport } from 'gridsolve';
import { find } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import { showLegend } from '../common/legend.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { methodName } from '../common/race.js';
import { addReadout } from '../common/readout.js';
import { MOST_ELECTRODES } from './bodies.js';
import { PHYSICS, ROOM, type Study } from './physics.js';
import type { Range } from './stage.js';
import { formatTime } from './watching.js';

/** Marks an element as belonging to these studies alone. */
export function onlyIn<Part extends HTMLElement | { element: HTMLElement }>(studies: Study[], part: Part): Part {
  (part instanceof HTMLElement ? part : part.element).dataset.studies = studies.join(' ');
  return part;
}

const span = onlyIn(['static'], addReadout('span', 'Potential difference'));
const clock = onlyIn(['heat', 'wave'], addReadout('clock', 'Time'));
const hottest = onlyIn(['heat'], addReadout('hottest', 'Hottest point'));
const peak = onlyIn(['wave'], addReadout('peak', 'Largest displacement'));
const frequency = onlyIn(['modes'], addReadout('frequency', 'Frequency'));
const eigenvalue = onlyIn(['modes'], addReadout('eigenvalue', 'Eigenvalue ω²'));
const iterations = addReadout('iterations', 'Iterations');
const time = onlyIn(['static'], addReadout('time', 'Update and solve'));
const difference = onlyIn(['static'], addReadout('difference', 'Difference from the CPU'));

const [ABSOLUTE_ZERO, ALUMINIUM_MELTS] = [-273.15, 660];
/** Eigenvalues as close as this, relatively, are one to the search. */
const SAME = 1e-4;

/** Shows the parts of the page that a study has, with none of the last one's figures and notices. */
export function showStudy(study: Study): void {
  for (const part of document.querySelectorAll<HTMLElement>('[data-studies]'))
    part.hidden = !part.dataset.studies!.split(' ').includes(study);
  for (const readout of [span, clock, hottest, peak, frequency, eigenvalue, iterations, time]) readout.show('–');
  for (const topic of ['singular', 'step', 'drive', 'model', 'modes']) clearNotice(topic);
}

export function showScale(study: Study, { min, max }: Range): void {
  const { legend, offset } = PHYSICS[study];
  showLegend(find('#legend'), { ...legend, min: min + offset, max: max + offset });
}

export function showRange({ min, max }: Range): void {
  showScale('static', { min, max });
  span.show(formatQuantity(max - min, 'V'), { value: max - min, note: 'from least u to greatest' });
}

export function showClock(seconds: number, dt: number, playing: boolean): void {
  clock.show(formatTime(seconds), { value: seconds, note: playing ? `${formatQuantity(dt, 's')} a frame` : 'paused' });
}

export function showSteps(most?: number, status?: string): void {
  iterations.show(String(most ?? '–'), { value: most, note: status && `a solve, ${status}` });
}

export function showDrive(driven: boolean): void {
  if (driven) clearNotice('drive');
  else showNotice('drive', 'Nothing drives this scene. Paint with one of the first two brushes.');
}

export function showStepped(hasSteps: boolean): void {
  if (!hasSteps) return clearNotice('stepped');
  const which = `too thin for this grid, leave no room, or are beyond the ${MOST_ELECTRODES} largest`;
  showNotice('stepped', `Some parts are ${which}. They are solved with stepped edges, and show no charge.`);
}

export function showExtremes(study: 'heat' | 'wave', { min, max }: Range, walled: boolean): void {
  const value = study === 'heat' ? ROOM + max : Math.max(max, -min);
  // Walls read as 0, which hides how far below it the rest is.
  const bound = study === 'heat' && walled && max === 0 ? '≤ ' : '';
  (study === 'heat' ? hottest : peak).show(bound + PHYSICS[study].format(value), { value });
  if (study === 'wave') return;
  const limit = ROOM + min < ABSOLUTE_ZERO ? 'absolute zero' : value > ALUMINIUM_MELTS && "aluminium's melting point";
  if (limit)
    showNotice('model', `The temperature has passed ${limit}, of which the equation knows nothing.`, 'warning');
  else clearNotice('model');
}

export function showNoMode(note: string): void {
  frequency.show('–', { note });
  for (const readout of [eigenvalue, iterations]) readout.show('–');
}

export function showMode({ values, iterations: count, status }: Modes, index: number): void {
  const value = Math.max(0, values[index]);
  const hertz = Math.sqrt(value) / (2 * Math.PI);
  const twin = values.findIndex((other, i) => i !== index && Math.abs(other - value) <= SAME * value);
  const remark = value === 0 ? ': a loose piece moves as a whole' : twin < 0 ? '' : `, the same as mode ${twin + 1}`;
  frequency.show(value ? formatQuantity(hertz, 'Hz', 4) : '0 Hz', { value: hertz, note: `mode ${index + 1}${remark}` });
  eigenvalue.show(`${formatNumber(value)} s⁻²`, { value });
  iterations.show(String(count), { value: count, note: `${values.length} modes, ${status}` });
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
