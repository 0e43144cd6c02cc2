// Speed-ups and crossovers, from the cases whose answers passed the check on both sides.
import type { Precision } from 'gridsolve';
import type { Measurement } from './measure.js';
import type { Study } from './run-study.js';
import { cpuPrecisions, type GpuPrecision, type MethodName } from './settings.js';

/** `'solve'` has the data on the device already; `'total'` adds the upload and the read-back. */
export type Basis = 'solve' | 'total';

export interface SpeedUp {
  size: number;
  /** The precision of the fastest CPU run, which is the one compared. */
  cpuPrecision: Precision;
  /** CPU time over GPU time, of the medians. */
  ratio: number;
  /** The ratios of opposite quartiles. */
  low: number;
  high: number;
}

export interface Comparison {
  method: MethodName;
  precision: GpuPrecision;
  basis: Basis;
  speedUps: SpeedUp[];
  /** The GPU counts as faster only where a speed-up's `low` is above this. It is 1 on a quiet machine. */
  noise: number;
  verdict: 'crossover' | 'faster-throughout' | 'no-crossover' | 'not-compared';
  /** For `'crossover'` alone: the GPU is faster at this size and at all larger ones, and not at the size before. */
  crossoverSize?: number;
}

function speedUp(gpu: Measurement, rivals: Measurement[], basis: Basis): SpeedUp[] {
  const [cpu] = rivals
    .filter(({ size }) => size === gpu.size)
    .sort((a, b) => a.ms[basis]!.median - b.ms[basis]!.median);
  if (!cpu) return [];
  const [slow, fast] = [cpu.ms[basis]!, gpu.ms[basis]!];
  const ratios = { ratio: slow.median / fast.median, low: slow.q1 / fast.q3, high: slow.q3 / fast.q1 };
  return [{ size: gpu.size, cpuPrecision: cpu.precision, ...ratios }];
}

/** A smaller grid cannot be more work. The largest factor by which one still took longer shows how far times stray. */
function noiseOf(timed: Measurement[], basis: Basis): number {
  const factors = timed.flatMap((small) =>
    timed
      .filter(
        ({ backend, precision, size }) =>
          backend === small.backend && precision === small.precision && size > small.size,
      )
      .map((large) => small.ms[basis]!.q1 / large.ms[basis]!.q3),
  );
  return Math.max(1, ...factors);
}

function judge(speedUps: SpeedUp[], noise: number): Pick<Comparison, 'verdict' | 'crossoverSize'> {
  const lastMiss = speedUps.findLastIndex(({ low }) => !(low > noise));
  if (speedUps.length === 0) return { verdict: 'not-compared' };
  if (lastMiss === -1) return { verdict: 'faster-throughout' };
  if (lastMiss === speedUps.length - 1) return { verdict: 'no-crossover' };
  return { verdict: 'crossover', crossoverSize: speedUps[lastMiss + 1].size };
}

function compare(measurements: Measurement[], method: MethodName, precision: GpuPrecision, basis: Basis): Comparison {
  const onGpu = (one: Measurement) => one.backend === 'webgpu' && one.method === method && one.precision === precision;
  const passed = measurements.filter((one) => one.method === method && one.status === 'ok');
  const rivals = passed.filter((one) => one.backend === 'cpu' && cpuPrecisions(precision).includes(one.precision));
  const speedUps = passed.filter(onGpu).flatMap((gpu) => speedUp(gpu, rivals, basis));
  const noise = noiseOf([...passed.filter(onGpu), ...rivals], basis);
  // Running out of time where the CPU did not has no ratio, but is a loss all the same.
  const outrun = measurements.some(
    (one) => onGpu(one) && one.status === 'too-slow' && rivals.some(({ size }) => size === one.size),
  );
  return {
    method,
    precision,
    basis,
    speedUps,
    noise,
    ...(outrun ? { verdict: 'no-crossover' } : judge(speedUps, noise)),
  };
}

export function comparisons({ adapter, settings, measurements }: Study): Comparison[] {
  if (!adapter) return [];
  return [...new Set(settings.precisions)].flatMap((precision) =>
    [...new Set(settings.methods)].flatMap((method) =>
      (['solve', 'total'] as const).map((basis) => compare(measurements, method, precision, basis)),
    ),
  );
}
