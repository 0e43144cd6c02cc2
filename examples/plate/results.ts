import { find } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import { showLegend } from '../common/legend.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { addReadout } from '../common/readout.js';
import type { Bending } from './bending.js';
import { QUANTITIES, quantityOf, type Scene } from './scene.js';
import { linearityWarning, stiffness, textbookDeflection } from './theory.js';

const largest = addReadout('deflection', 'Largest deflection');
const textbook = addReadout('textbook', 'Textbook value');
const peak = addReadout('peak', 'Peak value');
const grid = addReadout('points', 'Grid');

const extreme = ({ min, max }: { min: number; max: number }) => (-min > max ? min : max);

/** Shows the figures of the solve that was just submitted. Only two ranges come back from the GPU. */
export async function showResults(liveScene: Scene, bending: Bending): Promise<void> {
  // The visitor may change the scene while the ranges are on their way.
  const scene = structuredClone(liveScene);
  const [deflectionRange, range] = await Promise.all([bending.deflectionRange.read(), bending.quantityRange.read()]);
  const deflection = extreme(deflectionRange);
  const note = `${formatNumber(Math.abs(deflection) / scene.thickness, 2)} × the thickness`;
  // Zero suits every prefix, so it keeps the usual one.
  largest.show(deflection === 0 ? '0 mm' : formatQuantity(deflection, 'm', 4), { value: deflection, note });
  showTextbook(scene, deflection);

  const quantity = QUANTITIES[quantityOf(scene)];
  const value = extreme(range);
  const symmetric = { min: -Math.abs(value), max: Math.abs(value) };
  showLegend(find('#legend'), { ...quantity, ...(quantity.map === 'diverging' ? symmetric : range) });
  peak.element.hidden = quantity === QUANTITIES.deflection;
  const singular = scene.loads.some(({ force }) => force !== 0) && !['deflection', 'xy'].includes(quantityOf(scene));
  peak.show(formatQuantity(value, quantity.unit), {
    value,
    note: singular ? 'unbounded at a point load' : quantity.label,
  });

  const [symbol, unit] = scene.model === 'plate' ? ['Rigidity', 'N·m'] : ['Tension', 'N/m'];
  grid.show(`${bending.points} × ${bending.points}`, {
    value: bending.points,
    note: `${symbol} ${formatQuantity(stiffness(scene), unit)}`,
  });

  const warning = linearityWarning(scene, deflection);
  if (warning) showNotice('linearity', warning, 'warning');
  else clearNotice('linearity');
}

function showTextbook(scene: Scene, deflection: number) {
  const value = textbookDeflection(scene);
  if (typeof value === 'string') return textbook.show('none', { note: value });
  const percent = 100 * Math.abs(deflection / value - 1);
  const note = percent < 0.01 ? 'met to within 0.01 %' : `the grid is ${formatNumber(percent, 2)} % off`;
  textbook.show(formatQuantity(value, 'm', 4), { value, note });
}
