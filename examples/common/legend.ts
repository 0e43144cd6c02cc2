import { COLOUR_MAPS, type ColourMapName } from './colour-map.js';
import { element } from './dom.js';
import { formatNumber, siPrefix } from './format.js';

export interface Scale {
  map: ColourMapName;
  label: string;
  /** An SI unit, which gets the prefix that suits the range; or none. */
  unit?: string;
  min: number;
  max: number;
}

const fractions = (count: number) => Array.from({ length: count }, (_, i) => i / (count - 1));

/** Draws a colour bar with ticks into an element of class `legend`. */
export function showLegend(legend: HTMLElement, { map, label, unit, min, max }: Scale): void {
  const largest = Math.max(Math.abs(min), Math.abs(max));
  const { prefix, factor } = siPrefix(unit ? largest : 1);
  const bar = element('div', { class: 'bar' });
  bar.style.background = `linear-gradient(to right, ${fractions(17).map(COLOUR_MAPS[map]).join()})`;
  const ticks = fractions(5)
    .map((t) => min + t * (max - min))
    .map((value) => (Math.abs(value) < 1e-4 * largest ? 0 : value / factor))
    .map((value) => element('span', {}, formatNumber(value)));
  legend.replaceChildren(
    element('span', {}, unit ? `${label} (${prefix}${unit})` : label),
    bar,
    element('div', { class: 'ticks' }, ...ticks),
  );
}
