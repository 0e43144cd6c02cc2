import { button, type Control } from '../common/controls.js';
import type { Editor } from './scene.js';

/** Keeps controls in step with the scene, which a preset, a link or a drag may also change. */
export function createBindings({ changed }: Editor) {
  const updates: (() => void)[] = [];

  /** A control for `owner()[key]`. It is hidden while there is no owner. */
  function bind<Owner, Key extends keyof Owner>(
    owner: () => Owner | undefined | false,
    key: Key,
    create: (tie: { name: string; value: Owner[Key]; onChange(value: Owner[Key]): void }) => Control<Owner[Key]>,
    set = (target: Owner, value: Owner[Key]) => void (target[key] = value),
  ) {
    const onChange = (value: Owner[Key]) => (set(owner() as Owner, value), changed());
    const control = create({ name: String(key), value: (owner() || ({} as Owner))[key], onChange });
    updates.push(() => {
      const target = owner();
      control.element.hidden = !target;
      if (target && control.value !== target[key]) control.value = target[key];
    });
    return control;
  }

  function shownIf(visible: () => unknown, part: HTMLElement) {
    updates.push(() => (part.hidden = !visible()));
    return part;
  }

  function action(name: string, label: string, onClick: () => void, enabled: () => unknown = () => true) {
    const created = button({ name, label, onClick });
    updates.push(() => (created.disabled = !enabled()));
    return created;
  }

  return { updates, bind, shownIf, action };
}

export type Bindings = ReturnType<typeof createBindings>;
