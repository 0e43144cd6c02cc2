import { checkbox, group, row, select } from '../common/controls.js';
import { element } from '../common/dom.js';
import { METHODS, PRECISIONS, type MethodName, type Settings } from './settings.js';

const SIZES = [17, 33, 65, 129, 257, 513, 1025, 2049, 4097];

/** A checkbox for each value. */
function choiceOfMany<Value>(
  name: string,
  values: readonly Value[],
  label: (value: Value) => string,
  narrowest: number,
) {
  const boxes = values.map((value) => checkbox({ name: `${name}-${value}`, label: label(value), value: false }));
  return {
    element: element(
      'div',
      { class: 'ticks-grid', style: `--narrowest: ${narrowest}px` },
      ...boxes.map((box) => box.element),
    ),
    read: () => values.filter((_, i) => boxes[i].value),
    write: (chosen: Value[]) => boxes.forEach((box, i) => (box.value = chosen.includes(values[i]))),
  };
}

export function createSettingsForm() {
  const sizes = choiceOfMany('size', SIZES, (size) => `${size}²`, 80);
  const methods = choiceOfMany('method', Object.keys(METHODS) as MethodName[], (name) => METHODS[name].label, 132);
  const precisions = choiceOfMany('precision', PRECISIONS, String, 132);
  const repeats = select<string>({
    name: 'repeats',
    label: 'Repeats',
    choices: { 3: '3', 5: '5', 9: '9', 21: '21' },
    value: '5',
  });
  const limits = { 1: '1 s', 2: '2 s', 10: '10 s', 60: '60 s' };
  const limit = select<string>({ name: 'limit', label: 'Longest solve', choices: limits, value: '2' });
  return {
    groups: [
      group('Grid points', sizes),
      group('Methods', methods),
      group('Precisions', precisions),
      group('Effort', row(repeats, limit)),
    ],
    read: (): Settings => ({
      sizes: sizes.read(),
      methods: methods.read(),
      precisions: precisions.read(),
      repeats: Number(repeats.value),
      limitSeconds: Number(limit.value),
    }),
    write(settings: Settings) {
      sizes.write(settings.sizes);
      methods.write(settings.methods);
      precisions.write(settings.precisions);
      [repeats.value, limit.value] = [String(settings.repeats), String(settings.limitSeconds)];
    },
  };
}
