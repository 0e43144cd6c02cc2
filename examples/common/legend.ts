import { COLOUR_MAPS, type ColourMapName } from './colour-map.js';
import { element } from './dom.js';
import { formatNumber, formatQuantity, siPrefix } from './format.js';

export interface Scale {
  map: ColourMapName;
  label: string;
  /** An SI unit, which gets the prefix that suits the range; or none. */
  unit?: string;
  min: number;
  max: number;
  /** For a range of whole decades. */
  logarithmic?: boolean;
}

/** A range this small, relative to its values, is mere rounding error. */
const FLAT = 1e-5;

const fractions = (count: number) => Array.from({ length: count }, (_, i) => i / (count - 1));

/** Draws a colour bar with ticks into an element of class `legend`. */
export function showLegend(legend: HTMLElement, { map, label, unit, min, max, logarithmic }: Scale): void {
  const largest = Math.max(Math.abs(min), Math.abs(max));
  const { prefix, factor } = siPrefix(unit ? largest : 1);
  const bar = element('div', { class: 'bar' });
  if (max - min <= FLAT * largest) {
    const value = unit && largest > 0 ? formatQuantity(max, unit) : formatNumber(max);
    return legend.replaceChildren(element('span', {}, label), bar, element('span', {}, `${value} everywhere`));
  }
  bar.style.background = `linear-gradient(to right, ${fractions(17).map(COLOUR_MAPS[map]).join()})`;
  const tickAt = (t: number) => {
    if (logarithmic) return (min * (max / min) ** t).toExponential(0).replace('+', '').replace('-', '−');
    const value = min + t * (max - min);
    return formatNumber(Math.abs(value) < 1e-4 * largest ? 0 : value / factor);
  };
  const ticks = fractions(5).map((t) => element('span', {}, tickAt(t)));
  legend.replaceChildren(
    element('span', {}, unit ? `${label} (${prefix}${unit})` : label),
    bar,
    element('div', { class: 'ticks' }, ...ticks),
  );
}
