// Labelled controls on native inputs, which bring their own keyboard, touch and screen-reader support.
import { element, type Child } from './dom.js';

export interface Control<Value> {
  readonly element: HTMLElement;
  /** Setting it does not call `onChange`. */
  value: Value;
}

interface ControlOptions<Value> {
  name: string;
  label: string;
  value: Value;
  onChange?: (value: Value) => void;
}

interface ChoiceOptions<Value extends string> extends ControlOptions<NoInfer<Value>> {
  /** The text of each value. */
  choices: Record<Value, string>;
}

interface SelectOptions<Value extends string> extends ChoiceOptions<Value> {
  /** What the menu reads while its value is '', which the visitor cannot choose. */
  placeholder?: string;
}

interface SliderOptions extends ControlOptions<number> {
  min: number;
  max: number;
  step: number;
  format?: (value: number) => string;
}

function control<Value>(
  root: HTMLElement,
  { value, onChange }: ControlOptions<Value>,
  read: () => Value,
  write: (value: Value) => void,
  event: 'input' | 'change' = 'change',
): Control<Value> {
  write(value);
  root.addEventListener(event, () => {
    write(read());
    onChange?.(read());
  });
  return {
    element: root,
    get value() {
      return read();
    },
    set value(next) {
      write(next);
    },
  };
}

export function select<Value extends string>(options: SelectOptions<Value>): Control<Value> {
  const items = Object.entries<string>(options.choices).map(([value, text]) => element('option', { value }, text));
  const input = element('select', { name: options.name }, ...items);
  const root = element('label', { class: 'control' }, element('span', {}, options.label), input);
  const read = () => input.value as Value;
  const placeholder = element('option', { value: '', disabled: '' }, options.placeholder ?? '');
  return control(root, options, read, (value) => {
    if (value === '') input.prepend(placeholder);
    else placeholder.remove();
    input.value = value;
  });
}

/** Radio buttons in a row, for a few short choices. */
export function segmented<Value extends string>(options: ChoiceOptions<Value>): Control<Value> {
  const values = Object.keys(options.choices) as Value[];
  const inputs = values.map((value) => element('input', { type: 'radio', name: options.name, value }));
  const labels = values.map((value, i) => element('label', {}, inputs[i], options.choices[value]));
  const root = element(
    'div',
    { class: 'control', role: 'radiogroup', 'aria-label': options.label },
    element('span', {}, options.label),
    element('div', { class: 'segments' }, ...labels),
  );
  const read = () => values[inputs.findIndex((input) => input.checked)];
  return control(root, options, read, (value) => (inputs[values.indexOf(value)].checked = true));
}

export function slider(options: SliderOptions): Control<number> {
  const { name, label, min, max, step, format = String } = options;
  const input = element('input', { type: 'range', name, min, max, step });
  const shown = element('b', { 'aria-hidden': 'true' });
  const root = element('label', { class: 'control' }, element('span', {}, label, shown), input);
  const write = (value: number) => {
    input.valueAsNumber = value;
    input.ariaValueText = shown.textContent = format(value);
  };
  return control(root, options, () => input.valueAsNumber, write, 'input');
}

export function checkbox(options: ControlOptions<boolean>): Control<boolean> {
  const input = element('input', { type: 'checkbox', name: options.name });
  const root = element('label', { class: 'check' }, input, options.label);
  const read = () => input.checked;
  return control(root, options, read, (value) => (input.checked = value));
}

export function button(options: { name: string; label: string; primary?: boolean; onClick: () => void }) {
  const created = element('button', { type: 'button', name: options.name }, options.label);
  created.classList.toggle('primary', options.primary ?? false);
  created.addEventListener('click', options.onClick);
  return created;
}

type Part = Child | { element: HTMLElement };
const toChild = (part: Part) => (typeof part === 'object' && 'element' in part ? part.element : part);

/** A titled section of a panel. Its `disabled` switches off every control inside. */
export const group = (title: string, ...parts: Part[]) =>
  element('fieldset', {}, element('legend', {}, title), ...parts.map(toChild));

/** Controls side by side, wrapping where they do not fit. */
export const row = (...parts: Part[]) => element('div', { class: 'row' }, ...parts.map(toChild));

/** The options that tie a control to a property of the scene. */
export const tie = <Owner, Key extends keyof Owner & string>(owner: Owner, key: Key, onChange?: () => void) => ({
  name: key as string,
  value: owner[key],
  onChange(value: Owner[Key]) {
    owner[key] = value;
    onChange?.();
  },
});
