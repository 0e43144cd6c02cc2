// The figures under the picture.
import { element, find } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import { showLegend } from '../common/legend.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { addReadout } from '../common/readout.js';
import { balanceWarning, totalOf } from './forces.js';
import { rangeOf, type Picture } from './picture.js';
import { edgesOf, MATERIALS, partsOf, quantityOf, SIDE_NAMES, SIDES, type Scene } from './scene.js';
import { linearityWarning, massPerArea, stiffness, textbookDeflection, thicknessWarning } from './theory.js';

type Loaded = Picture & { kind: 'load' };

const READOUTS = {
  deflection: addReadout('deflection', 'Largest deflection'),
  peak: addReadout('peak', 'Peak stress'),
  reactions: addReadout('reactions', 'Reactions'),
  textbook: addReadout('textbook', 'Textbook value'),
  frequency: addReadout('frequency', 'Frequency'),
  swing: addReadout('swing', 'Largest swing'),
  time: addReadout('time', 'Since the tap'),
};

function show(name: keyof typeof READOUTS, value: number | undefined, unit: string, note: string, digits = 3) {
  // Zero suits every prefix, so a length keeps the usual one.
  const text =
    value === undefined ? 'none' : value === 0 && unit === 'm' ? '0 mm' : formatQuantity(value, unit, digits);
  READOUTS[name].element.hidden = false;
  READOUTS[name].show(text, { value, note });
}

function warn(topic: string, text: string | undefined) {
  if (text) showNotice(topic, text, 'warning');
  else clearNotice(topic);
}

export function showResults(picture: Picture): void {
  const { sheet } = picture;
  const { scene, grid } = sheet;
  for (const readout of Object.values(READOUTS)) readout.element.hidden = true;
  showLegend(find('#legend'), picture.scale);
  const { extreme } = rangeOf(sheet, picture.shape);
  if (picture.kind === 'load') showBending(picture, extreme);
  if (picture.kind === 'modes') {
    const rigid = picture.rigidMotions ? `, after ${picture.rigidMotions} rigid at 0 Hz` : '';
    show('frequency', picture.frequencies[scene.mode], 'Hz', `mode ${scene.mode + 1}${rigid}`, 4);
  }
  if (picture.kind === 'ring') {
    show('swing', extreme, 'm', picture.time ? 'from a tap of 1 N·s' : 'tap the sheet');
    show('time', picture.time, 's', 'in slow motion');
    show('frequency', picture.frequency, 'Hz', 'of the lowest mode', 4);
  }
  find('#reactions').replaceChildren(...(picture.kind === 'load' ? [reactionTable(picture)] : []));
  warn('linearity', picture.kind === 'load' ? linearityWarning(scene, extreme) : undefined);
  warn('balance', picture.kind === 'load' ? balanceWarning(picture.forces) : undefined);
  warn('thickness', thicknessWarning(scene));

  const { name, youngsModulus, poissonRatio } = MATERIALS[scene.material];
  const [symbol, unit] = scene.model === 'plate' ? ['rigidity', 'N·m'] : ['tension', 'N/m'];
  const holes = sheet.holeSizes.map((size) => `${size.map((side) => formatNumber(side)).join(' × ')} m`);
  find('#facts').textContent =
    `${name}: E = ${formatQuantity(youngsModulus, 'Pa')}, ν = ${poissonRatio}, ${formatNumber(massPerArea(scene))} kg/m², ` +
    `${symbol} ${formatQuantity(stiffness(scene), unit)}. The grid has ${grid.size.join(' × ')} points.` +
    (holes.length ? ` Holes are cut along its lines, as ${holes.join(', ')}.` : '');
}

function showBending({ sheet, fields, forces }: Loaded, deflection: number) {
  const { scene } = sheet;
  const share = `${formatNumber(Math.abs(deflection) / scene.thickness, 2)} × the thickness`;
  show('deflection', deflection, 'm', share, 4);
  showTextbook(scene, deflection);

  const stress = scene.model === 'plate' ? 'stress' : 'transverse';
  const quantity = quantityOf(scene) === 'deflection' ? stress : quantityOf(scene);
  READOUTS.peak.element.querySelector('dt')!.textContent = quantity === stress ? 'Peak stress' : `Peak M${quantity}`;
  const note = singularity(scene) ?? (quantity === 'stress' ? 'von Mises, at the faces' : '');
  show('peak', rangeOf(sheet, fields[quantity]).extreme, quantity === stress ? 'Pa' : 'N·m/m', note);

  show('reactions', totalOf(forces), 'N', `for a load of ${formatQuantity(forces.load, 'N')}`);
}

/** Where the theory's moments have no limit, a peak grows with the resolution. */
function singularity(scene: Scene): string | undefined {
  if (partsOf(scene, 'load').some(({ force }) => force !== 0)) return 'unbounded at a point load';
  if (partsOf(scene, 'column').length) return 'unbounded at a column';
  return partsOf(scene, 'hole').length ? 'unbounded at a hole’s corner' : undefined;
}

function showTextbook(scene: Scene, deflection: number) {
  const found = textbookDeflection(scene);
  if (typeof found === 'string') return show('textbook', undefined, 'm', found);
  const percent = 100 * (deflection / found.value - 1);
  const apart = `${formatNumber(Math.abs(percent), 2)} %`;
  const gridNote = Math.abs(percent) < 0.01 ? 'met to within 0.01 %' : `the grid is ${apart} off`;
  show(
    'textbook',
    found.value,
    'm',
    found.exact ? gridNote : `a beam’s; this is ${apart} ${percent < 0 ? 'less' : 'more'}`,
    4,
  );
}

function reactionTable({ sheet: { scene, supports }, forces }: Loaded) {
  const cell = (value: number | undefined, unit: string) =>
    element('td', { 'data-value': value ?? NaN }, value === undefined ? '–' : formatQuantity(value, unit));
  const line = (key: string, name: string, { force, moment }: { force?: number; moment?: number }) =>
    element('tr', { 'data-support': key }, element('td', {}, name), cell(force, 'N'), cell(moment, 'N·m'));
  const edges = edgesOf(scene).flatMap((edge, n) =>
    edge === 'free' ? [] : line(SIDES[n], `${SIDE_NAMES[SIDES[n]]} edge, ${edge.replace('-', ' ')}`, forces.edges[n]),
  );
  const columns = supports.map(({ x, y }, n) =>
    line(`column-${n + 1}`, `Column ${n + 1} at (${x}, ${y})`, { force: forces.columns[n] }),
  );
  const titles = ['Support', 'Upward force', 'Moment'].map((title) => element('th', { scope: 'col' }, title));
  const head = element('thead', {}, element('tr', {}, ...titles));
  return element('table', {}, head, element('tbody', {}, ...edges, ...columns));
}

/** Over the picture, so that it is in sight wherever the control that caused it is. */
export function showRefusal(sentence: string | undefined): void {
  const place = find('#refusal');
  if (!sentence) place.replaceChildren();
  else if (place.textContent !== sentence) {
    place.replaceChildren(element('p', { class: 'notice error', 'data-notice': 'refused' }, sentence));
  }
  document.body.toggleAttribute('data-refused', Boolean(sentence));
}
