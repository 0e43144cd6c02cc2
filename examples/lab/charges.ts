// Each electrode's charge, as a label on the canvas.
import type { GridSolver } from 'gridsolve';
import { element, find } from '../common/dom.js';
import { formatNumber, formatQuantity } from '../common/format.js';
import type { Bodies } from './bodies.js';

/** In F/m. With k as the relative permittivity, a flux times this is a charge for each metre of depth. */
const VACUUM_PERMITTIVITY = 8.8541878e-12;
/** In C/m: less than this is an f32 solution's rounding. */
const NO_CHARGE = 1e-15;

const list = find('#charges');

export const hideCharges = () => list.replaceChildren();

export async function findCharges(
  solver: GridSolver,
  { electrodes }: Bodies,
  solution: Float32Array,
  source: Float32Array,
) {
  const fluxes = await Promise.all(electrodes.map((_, shape) => solver.flux(solution, { shape }, source)));
  return fluxes.map((flux) => flux * VACUUM_PERMITTIVITY);
}

export function showCharges({ electrodes }: Bodies, charges: number[]): void {
  const labels = electrodes.map(({ value, shorted, middle }, n) => {
    const charge = Math.abs(charges[n]) < NO_CHARGE ? 0 : charges[n];
    const label = element(
      'li',
      { 'data-value': shorted ? NaN : charges[n] },
      element('small', {}, `${formatNumber(value, 2)} V `),
      shorted ? 'shorted' : (charge > 0 ? '+' : '') + formatQuantity(charge, 'C/m'),
    );
    middle().forEach((fraction, axis) => label.style.setProperty(`--${'xy'[axis]}`, `${100 * fraction}%`));
    return label;
  });
  list.replaceChildren(...labels);
}
