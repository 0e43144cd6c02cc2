import { button, group, row, segmented, select, slider, tie } from '../common/controls.js';
import { find } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { addLoad, applyPreset, MATERIALS, MOST_LOADS, PRESETS, QUANTITIES, removeLoad } from './scene.js';
import { SIDE, SIDES, type Quantity, type Scene, type Side } from './scene.js';

const SIDE_LABELS = { xMin: 'Left', xMax: 'Right', yMin: 'Front', yMax: 'Back' };

/** Builds the controls. Returns a function that brings them up to date with the scene. */
export function createPanel(scene: Scene, resolution: HTMLElement, onChange: () => void): () => void {
  const action = (name: string, label: string, act: () => void) =>
    button({ name, label, onClick: () => (act(), onChange()) });
  const labelsOf = <Key extends Quantity>(...keys: Key[]) =>
    Object.fromEntries(keys.map((key) => [key, QUANTITIES[key].label])) as Record<Key, string>;

  const model = segmented({
    ...tie(scene, 'model', onChange),
    label: 'Model',
    choices: { plate: 'Plate', membrane: 'Membrane' },
  });
  const plateColour = select({
    ...tie(scene.colour, 'plate', onChange),
    name: 'plate-colour',
    label: 'Colour by',
    choices: labelsOf('deflection', 'xx', 'yy', 'xy', 'stress'),
  });
  const membraneColour = select({
    ...tie(scene.colour, 'membrane', onChange),
    name: 'membrane-colour',
    label: 'Colour by',
    choices: labelsOf('deflection', 'transverse'),
  });

  const force = slider({
    name: 'force',
    label: 'Selected load',
    min: -3000,
    max: 3000,
    step: 100,
    value: 0,
    format: (newtons) => formatQuantity(newtons, 'N', 2),
    onChange(newtons) {
      if (scene.selected) scene.selected.force = newtons;
      onChange();
    },
  });
  const pressure = slider({
    ...tie(scene, 'pressure', onChange),
    label: 'Uniform pressure',
    min: -10_000,
    max: 10_000,
    step: 500,
    format: (pascals) => formatQuantity(pascals, 'Pa', 2),
  });
  const add = action('add', 'Add a load', () => addLoad(scene, ...nextPlace(scene.loads.length)));
  const remove = action('remove', 'Remove', () => removeLoad(scene, scene.selected));
  const presets = Object.entries(PRESETS).map(([name, preset]) =>
    action(name, preset.label, () => applyPreset(scene, preset)),
  );

  const plateEdges = SIDES.map((side) =>
    select({
      ...tie(scene.edges.plate, side, onChange),
      name: `plate-${side}`,
      label: SIDE_LABELS[side],
      choices: { clamped: 'Clamped', 'simply-supported': 'Supported' },
    }),
  );
  const membraneEdges = SIDES.map((side) => membraneEdge(scene, side, onChange));

  const materialNames = Object.entries(MATERIALS).map(([key, { name }]) => [key, name]);
  const material = select<Scene['material']>({
    ...tie(scene, 'material', onChange),
    label: 'Material',
    choices: Object.fromEntries(materialNames),
  });
  const thickness = slider({
    ...tie(scene, 'thickness', onChange),
    label: 'Thickness',
    min: 0.001,
    max: 0.02,
    step: 0.0005,
    format: (metres) => `${(1000 * metres).toFixed(1)} mm`,
  });
  const stretch = slider({
    ...tie(scene, 'stretch', onChange),
    label: 'Stretched by',
    min: 0.0001,
    max: 0.002,
    step: 0.0001,
    format: (strain) => `${formatNumber(100 * strain, 2)} %`,
  });

  const partsOf = {
    plate: [plateColour.element, row(...plateEdges)],
    membrane: [membraneColour.element, row(...membraneEdges), stretch.element],
  };
  find('#controls').append(
    group('Sheet', model, row(material, resolution), thickness, stretch, plateColour, membraneColour),
    group('Loads', row(...presets), force, pressure, row(add, remove)),
    group('Edges', partsOf.plate[1], partsOf.membrane[1]),
  );

  return function refresh() {
    for (const [name, parts] of Object.entries(partsOf)) for (const part of parts) part.hidden = name !== scene.model;
    force.value = scene.selected?.force ?? 0;
    pressure.value = scene.pressure;
    force.element.querySelector('input')!.disabled = remove.disabled = !scene.selected;
    add.disabled = scene.loads.length === MOST_LOADS;
  };
}

/** Places on a sunflower spiral from the centre, so that a new load hides no other. */
function nextPlace(index: number): [number, number] {
  const [radius, angle] = [0.4 * Math.sqrt(index / MOST_LOADS), 2.4 * index];
  const coordinate = (offset: number) => SIDE * Number((0.5 + radius * offset).toFixed(2));
  return [coordinate(Math.cos(angle)), coordinate(Math.sin(angle))];
}

function membraneEdge({ edges: { membrane: edges } }: Scene, side: Side, onChange: () => void) {
  const control = select({
    name: `membrane-${side}`,
    label: SIDE_LABELS[side],
    choices: { held: 'Held', free: 'Free' },
    value: edges[side],
    onChange(edge) {
      edges[side] = edge;
      if (Object.values(edges).includes('held')) clearNotice('edges');
      else {
        control.value = edges[side] = 'held';
        showNotice('edges', 'A membrane needs one held edge to carry its load.');
      }
      onChange();
    },
  });
  return control;
}
