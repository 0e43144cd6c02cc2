import { formatError, formatNumber } from '../common/format.js';
import type { Scale } from '../common/legend.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { addReadout } from '../common/readout.js';
import { describeReduction, LEAST_DIVERGENCE } from './reduction.js';
import type { SolveReport } from './report.js';
import { DENSITY, JACOBI_SWEEPS, type Scene } from './scene.js';
import type { Simulation } from './simulation.js';

export const DIVERGENCE_SCALE: Scale = {
  map: 'viridis',
  label: 'Divergence left (1/s)',
  min: LEAST_DIVERGENCE,
  max: 100,
  logarithmic: true,
};

/** Scales follow the wind and not the field, so that colours do not flicker. */
export function scaleOf({ view, wind }: Scene): Scale {
  const around = (largest: number) => ({ map: 'diverging' as const, min: -largest, max: largest });
  const scales = {
    smoke: { map: 'inferno', label: 'Smoke density', min: 0, max: 1 },
    speed: { map: 'viridis', label: 'Speed', unit: 'm/s', min: 0, max: 2 * wind },
    vorticity: { label: 'Vorticity (1/s)', ...around(40 * wind) },
    pressure: { label: 'Pressure above the outlet’s', unit: 'Pa', ...around(DENSITY * wind ** 2) },
  } satisfies Record<string, Scale>;
  return scales[view];
}

const readouts = {
  before: addReadout('before', 'Divergence before'),
  multigrid: addReadout('multigrid', 'Left by multigrid CG'),
  jacobi: addReadout('jacobi', `Left by ${JACOBI_SWEEPS} Jacobi`),
  error: addReadout('error', 'CG’s pressure error'),
  time: addReadout('time', 'Simulated time'),
};

const FAILURES: Record<number, string | undefined> = { 3: 'diverged', 4: 'broke down', 5: 'input not finite' };

/** What the solver says of its own work. Not every step reports, so a pause can find an older report. */
function showReport({ status, residual, errorEstimate, time }: SolveReport & { time: number }, now: number) {
  const failure = FAILURES[status];
  const when = time === now ? '' : `, at ${time.toFixed(1)} s`;
  readouts.error.show(failure ?? formatError(errorEstimate), {
    value: failure ? NaN : errorEstimate,
    note: `relative; residual ${formatError(residual)}${when}`,
  });
}

/** Shows the measurement that was just submitted. Only summaries and the report come back from the GPU. */
export async function showResults(simulation: Simulation): Promise<void> {
  const measured = await simulation.readMeasurement();
  for (const name of ['before', 'multigrid', 'jacobi'] as const) {
    const value = measured[name];
    readouts[name].show(`${formatNumber(value, 2)} /s`, {
      value,
      note: name === 'before' ? 'root mean square' : describeReduction(measured.before, value),
    });
  }
  showReport(measured.report, measured.time);
  if (measured.blocked) showNotice('blocked', 'The tunnel is blocked. Open a gap to let the wind through.');
  else clearNotice('blocked');
  readouts.time.show(`${measured.time.toFixed(1)} s`, {
    value: measured.time,
    note: `on ${simulation.tunnel.size.join(' × ')} cells`,
  });
}
