// The ticks that enter methods in a race, and the reasons why some cannot be entered.
import { checkbox, group } from './controls.js';
import { element } from './dom.js';

export interface MethodTicks {
  element: HTMLFieldSetElement;
  entered(): string[];
  /**
   * Switches off each method for which `obstacleOf` gives a reason, and shows it. Of the rest it ticks the visitor's
   * own choice, or `names` if nothing is left of that.
   */
  suggest(this: void, names: string[], obstacleOf?: (name: string) => string | undefined): void;
}

export function createMethodTicks(names: string[]): MethodTicks {
  let chosen: string[] = [];
  const entered = (): string[] => names.filter((_, i) => ticks[i].value);
  const onChange = () => void (chosen = entered());
  const ticks = names.map((name) => checkbox({ name: `race ${name}`, label: name, value: true, onChange }));
  const grid = element('div', { class: 'ticks-grid' }, ...ticks.map((tick) => tick.element));
  const reasons = element('div', { class: 'obstacles stack hint' });
  return {
    element: group('Methods', grid, reasons),
    entered,
    suggest(suggested, obstacleOf) {
      const obstacles = names.map((name) => obstacleOf?.(name));
      const open = names.filter((_, i) => !obstacles[i]);
      const wanted = chosen.some((name) => open.includes(name)) ? chosen : suggested;
      ticks.forEach((tick, i) => {
        tick.value = !obstacles[i] && wanted.includes(names[i]);
        tick.element.title = obstacles[i] ?? '';
        tick.element.querySelector('input')!.disabled = Boolean(obstacles[i]);
      });
      const distinct = new Set(obstacles.filter((obstacle) => obstacle !== undefined));
      reasons.replaceChildren(...[...distinct].map((obstacle) => element('p', {}, obstacle)));
    },
  };
}
