import { element, find } from './dom.js';

export interface Readout {
  readonly element: HTMLElement;
  /** `value` is the unrounded number behind the text, kept in `data-value`. */
  show(text: string, details?: { value?: number; note?: string }): void;
}

/** Adds a labelled figure to the page's `#readouts` list. */
export function addReadout(name: string, label: string): Readout {
  const figure = element('dd', { 'data-readout': name }, '–');
  const remark = element('dd', { class: 'note' });
  return {
    element: find('#readouts').appendChild(element('div', {}, element('dt', {}, label), figure, remark)),
    show(text, { value, note = '' } = {}) {
      figure.textContent = text;
      figure.dataset.value = String(value ?? NaN);
      remark.textContent = note;
    },
  };
}
