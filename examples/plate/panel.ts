import { checkbox, group, row, segmented, select } from '../common/controls.js';
import { element, find } from '../common/dom.js';
import { formatQuantity } from '../common/format.js';
import { createBindings, type Bindings } from './bindings.js';
import { downloadNpy, downloadVti } from './files.js';
import { measure, type MeasureOptions } from './measure.js';
import type { Picture } from './picture.js';
import { PRESETS, presetScene, type Preset } from './presets.js';
import { addPart, COLOURS, EDGES, isShown, keysOf, LIMITS, MATERIALS, MODE_COUNT, MODELS } from './scene.js';
import { MOST_PARTS, QUANTITIES, removePart, resize, SIDE_NAMES, SIDES, VIEWS } from './scene.js';
import type { Editor, Scene } from './scene.js';

interface Page {
  resolution: HTMLElement;
  /** The picture, unless the scene was refused or is yet to be solved. */
  solved(): Picture | undefined;
  load(scene: Scene): void;
  ring(): void;
  pause(paused: boolean): void;
}

const textsOf = <Key extends string>(keys: readonly Key[], text: (key: Key) => string) =>
  Object.fromEntries(keys.map((key) => [key, text(key)])) as Record<Key, string>;

const typed =
  (label: string, unit: MeasureOptions['unit'], limits: () => number[], more: Partial<MeasureOptions> = {}) =>
  ({ name, onChange }: Pick<MeasureOptions, 'name' | 'onChange'>) =>
    measure({ name, label, unit, limits, onChange, ...more });

function viewGroup(editor: Editor, page: Page, { updates, bind, shownIf, action }: Bindings) {
  const { scene } = editor;
  const preset = select<Preset | ''>({
    name: 'preset',
    label: 'Start from',
    choices: textsOf(keysOf(PRESETS), (name) => PRESETS[name].label) as Record<Preset | '', string>,
    placeholder: 'Your own scene',
    value: '',
    onChange: (name) => name && page.load(presetScene(name)),
  });
  const modes = Array.from({ length: MODE_COUNT }, (_, mode) =>
    action(`mode-${mode + 1}`, '', () => ((scene.mode = mode), editor.changed())),
  );
  const ringing = () => {
    const picture = page.solved();
    return picture?.kind === 'ring' && picture.time > 0 ? picture : undefined;
  };
  const pause = action('pause', '', () => page.pause(ringing()!.moving), ringing);
  updates.push(() => {
    const text = JSON.stringify(scene);
    const name = keysOf(PRESETS).find((name) => JSON.stringify(presetScene(name)) === text) ?? '';
    if (preset.value !== name) preset.value = name;
    const picture = page.solved();
    modes.forEach((choice, n) => {
      choice.textContent = picture?.kind === 'modes' ? formatQuantity(picture.frequencies[n], 'Hz') : `Mode ${n + 1}`;
      choice.ariaPressed = String(n === scene.mode);
    });
    pause.textContent = ringing()?.moving === false ? 'Go on' : 'Pause';
  });
  const colours = keysOf(MODELS).map((model) =>
    bind(
      () => scene.view === 'load' && scene.model === model && scene.colour,
      model,
      (tie) => {
        const choices = textsOf(COLOURS[model], (key) => QUANTITIES[key].label);
        return select({ ...tie, name: `${model}-colour`, label: 'Colour by', choices });
      },
    ),
  );
  return group(
    'Scene',
    preset,
    bind(
      () => scene,
      'view',
      (tie) => segmented({ ...tie, label: 'Show it', choices: VIEWS }),
    ),
    ...colours,
    shownIf(() => scene.view === 'modes', element('div', { class: 'modes' }, ...modes)),
    shownIf(() => scene.view === 'ring', row(action('tap', 'Tap it', page.ring, page.solved), pause)),
  );
}

function sheetGroups({ scene }: Editor, page: Page, { bind, shownIf }: Bindings) {
  const whole = () => scene;
  const side = () => LIMITS.side;
  const materials = textsOf(keysOf(MATERIALS), (key) => MATERIALS[key].name);
  const edges = keysOf(MODELS).map((model) => {
    const choices: Record<string, string> = EDGES[model];
    const menus = SIDES.map((side) =>
      bind(
        (): Record<string, string> => scene.edges[model],
        side,
        (tie) => select({ ...tie, name: `${model}-${side}`, label: SIDE_NAMES[side], choices }),
      ),
    );
    return shownIf(() => scene.model === model, row(...menus));
  });
  const stretch = typed('Stretched by', '%', () => LIMITS.stretch, { slides: true });
  const sheet = group(
    'Sheet',
    row(
      bind(whole, 'width', typed('Along x', 'm', side), (_, width) => void resize(scene, width, scene.depth)),
      bind(whole, 'depth', typed('Along y', 'm', side), (_, depth) => void resize(scene, scene.width, depth)),
    ),
    bind(
      whole,
      'thickness',
      typed('Thickness', 'mm', () => LIMITS.thickness, { slides: true }),
    ),
    row(
      bind(whole, 'material', (tie) => select({ ...tie, label: 'Material', choices: materials })),
      page.resolution,
    ),
    bind(whole, 'model', (tie) => segmented({ ...tie, label: 'Model', choices: MODELS })),
    bind(() => scene.model === 'membrane' && scene, 'stretch', stretch),
  );
  const load = group(
    'Uniform load',
    bind(
      whole,
      'pressure',
      typed('Pressure', 'kPa', () => LIMITS.pressure, { slides: true }),
    ),
    bind(whole, 'ownWeight', (tie) => checkbox({ ...tie, label: 'Add its own weight' })),
  );
  return [shownIf(() => scene.view === 'load', load), sheet, group('Edges', ...edges)];
}

function partsGroup(editor: Editor, { updates, bind, shownIf, action }: Bindings) {
  const { scene } = editor;
  const part = () => editor.selected && isShown(scene, editor.selected.kind) && editor.selected;
  const load = () => part() && editor.selected?.kind === 'load' && editor.selected;
  const hole = () => part() && editor.selected?.kind === 'hole' && editor.selected;
  const [alongX, alongY] = [() => [0, scene.width], () => [0, scene.depth]];
  const tool = segmented<Editor['tool']>({
    name: 'tool',
    label: 'A tap on the sheet adds',
    choices: { load: 'Load', column: 'Column', hole: 'Hole', none: 'Nothing' },
    value: editor.tool,
    onChange: (value) => (editor.tool = value),
  });
  const kinds = ['load', 'column', 'hole'] as const;
  const canAdd = (kind: (typeof kinds)[number]) => isShown(scene, kind) && scene.parts.length < MOST_PARTS;
  const adders = kinds.map((kind) =>
    action(
      `add-${kind}`,
      `+ ${kind}`,
      () => addPart(editor, kind),
      () => canAdd(kind),
    ),
  );
  const remove = action('remove', '', () => removePart(editor, editor.selected), part);
  updates.push(() => {
    remove.textContent = part() ? `Remove this ${editor.selected!.kind}` : 'Remove';
    for (const kind of kinds) tool.element.querySelector<HTMLInputElement>(`[value=${kind}]`)!.disabled = !canAdd(kind);
  });
  return group(
    'Loads, columns and holes',
    shownIf(() => scene.view !== 'ring', tool.element),
    row(...adders),
    shownIf(part, row(bind(part, 'x', typed('At x', 'm', alongX)), bind(part, 'y', typed('At y', 'm', alongY)))),
    bind(
      load,
      'force',
      typed('Force', 'kN', () => LIMITS.force, { slides: true }),
    ),
    shownIf(
      hole,
      row(
        bind(hole, 'width', typed('Hole along x', 'm', alongX, { name: 'hole-width' })),
        bind(hole, 'depth', typed('Hole along y', 'm', alongY, { name: 'hole-depth' })),
      ),
    ),
    shownIf(part, remove),
  );
}

/** Builds the controls. Returns a function that brings them up to date with the scene and the picture. */
export function createPanel(editor: Editor, page: Page): () => void {
  const bindings = createBindings(editor);
  const { action, updates } = bindings;
  const downloads = row(
    action('download-npy', 'NumPy .npy', () => downloadNpy(page.solved()!), page.solved),
    action('download-vti', 'ParaView .vti', () => downloadVti(page.solved()!), page.solved),
  );
  find('#controls').append(
    viewGroup(editor, page, bindings),
    partsGroup(editor, bindings),
    ...sheetGroups(editor, page, bindings),
    group('Download', downloads),
  );
  return () => updates.forEach((update) => update());
}
