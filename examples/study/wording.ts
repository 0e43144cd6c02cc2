// The words that the page, the plots, the files and the terminal share. None calls a software adapter a GPU.
import type { Comparison } from './comparison.js';
import type { Study } from './run-study.js';
import { METHODS, type Case } from './settings.js';

type Adapter = Study['adapter'];

export function adapterName(adapter: Adapter): string {
  if (!adapter) return 'no WebGPU adapter';
  const name = [adapter.vendor, adapter.architecture, adapter.description].filter(Boolean).join(' ') || 'unnamed';
  return adapter.software ? `${name} (software adapter, not a GPU)` : name;
}

export const backendName = (backend: Case['backend'], adapter: Adapter) =>
  backend === 'cpu' ? 'CPU' : adapter?.software ? 'Software adapter' : 'GPU';

export const caseName = ({ backend, method, precision, size }: Case, adapter: Adapter) =>
  `${METHODS[method].label}, ${precision}, ${size}², ${backendName(backend, adapter)}`;

export const BASIS_NAMES = { solve: 'solve alone', total: 'with transfers' };

export const threeDigits = (value: number) => String(Number(value.toPrecision(3)));

export function verdictText({ verdict, speedUps, noise, crossoverSize }: Comparison): string {
  const last = speedUps.at(-1);
  if (verdict === 'no-crossover' && (!last || last.low > noise))
    return 'No crossover; it ran out of time where the CPU did not.';
  if (!last) return 'Not compared: no size has a checked answer on both sides.';
  const ratio = `${Number(last.ratio.toPrecision(2))}× the CPU's speed at ${last.size}²`;
  if (verdict === 'crossover') return `Crossover at ${crossoverSize}²; ${ratio}.`;
  if (verdict === 'faster-throughout') return `Faster at every size measured, from ${speedUps[0].size}²; ${ratio}.`;
  return `No crossover; ${ratio}${last.ratio > 1 ? ', within the noise' : ''}.`;
}

export const PHASE_NAMES = {
  setup: 'Set-up',
  upload: 'Upload',
  solve: 'Solve',
  device: 'Device clock',
  readBack: 'Read-back',
};
