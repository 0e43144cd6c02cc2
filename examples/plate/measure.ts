// A number that is typed in an engineer's unit, and kept in SI.
import type { Control } from '../common/controls.js';
import { element } from '../common/dom.js';

const UNITS = { m: 1, mm: 1e-3, kN: 1e3, kPa: 1e3, '%': 1e-2 };

export interface MeasureOptions {
  name: string;
  label: string;
  unit: keyof typeof UNITS;
  limits(): number[];
  /** Adds a slider, which reaches a few times the value that was last typed or set. */
  slides?: boolean;
  onChange(value: number): void;
}

export function measure({ name, label, unit, limits, slides, onChange }: MeasureOptions): Control<number> {
  const round = (value: number) => Number(value.toPrecision(10));
  const inUnit = (value: number) => round(value / UNITS[unit]);
  const input = element('input', { type: 'number', name, step: 'any', required: '' });
  const slider = element('input', { type: 'range', name: `${name}-slider`, 'aria-label': `${label} in ${unit}` });
  const complaint = element('small', { role: 'alert' });
  const typed = element('label', { class: 'control' }, element('span', {}, `${label} (${unit})`), input);
  const root = element('div', { class: slides ? 'control measure' : 'control' }, typed, ...(slides ? [slider] : []));
  root.append(complaint);
  let current = NaN;

  function show(value: number) {
    current = value;
    input.valueAsNumber = slider.valueAsNumber = inUnit(value);
    input.ariaInvalid = 'false';
    complaint.textContent = '';
  }

  function fitSlider(value: number) {
    const [least, most] = limits().map(inUnit);
    const reach = 10 ** Math.ceil(Math.log10(1.5 * Math.abs(inUnit(value)) || 10));
    const step = round(reach / 200);
    const min = least < 0 ? Math.max(least, -reach) : round(step * Math.ceil(least / step));
    Object.assign(slider, { min, max: Math.min(most, reach), step });
  }

  function accept(source: HTMLInputElement) {
    const value = round(source.valueAsNumber * UNITS[unit]);
    const [least, most] = limits();
    if (!(value >= least && value <= most)) {
      input.ariaInvalid = 'true';
      complaint.textContent = `Type a number from ${inUnit(least)} to ${inUnit(most)}.`;
      return;
    }
    if (source === input) fitSlider(value);
    show(value);
    onChange(value);
  }

  input.addEventListener('change', () => accept(input));
  slider.addEventListener('input', () => accept(slider));
  return {
    element: root,
    get value() {
      return current;
    },
    set value(value) {
      if (value === current) return;
      fitSlider(value);
      show(value);
    },
  };
}
