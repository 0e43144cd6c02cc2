// `tuning: 'measure'`: each multigrid's shapes race on the device, for as many multigrids as there is time.
import { buildInScope } from '../backend/backend.js';
import type { GpuBackend } from '../backend/gpu/gpu-backend.js';
import { timeOnDevice } from '../backend/gpu/stopwatch.js';
import { allCycles, TUNINGS, type Multigrid, type KernelShape, type Tuning } from '../backend/tuning.js';
import { prepareSample } from './samples.js';

const BUDGET_MS = 1000;
/** Browsers round their clocks to 0.1 ms or more, so a sample is repeated to fill about this long. */
const BATCH_MS = 8;
const MOST_REPEATS = 32;
const ROUNDS = 3;
/** A rival must be this much faster than the first candidate, or noise would decide. */
const MARGIN = 1.05;

const other = (shape: KernelShape): KernelShape => (shape === 'tiled' ? 'marching' : 'tiled');

export async function measureTuning(backend: GpuBackend, software: boolean): Promise<Tuning> {
  const start = performance.now();
  const usual = backend.tuning;
  // The first race is for all the cycles. It also finds a software adapter that does not say what it is.
  const rivals = [
    { ...usual, shapes: allCycles(other(usual.shapes.constant2d)) },
    ...(software ? [] : [TUNINGS.software]),
  ];
  let best = await race(backend, 'constant2d', [usual, ...rivals], software);
  let last = performance.now() - start;
  for (const cycle of ['variable2d', 'constant3d', 'variable3d'] as const) {
    const before = performance.now();
    if (before - start + last / 2 > BUDGET_MS) break;
    const rival = { ...best, shapes: { ...best.shapes, [cycle]: other(best.shapes[cycle]) } };
    best = await race(backend, cycle, [best, rival], software);
    last = performance.now() - before;
  }
  return best;
}

async function race(backend: GpuBackend, cycle: Multigrid, candidates: Tuning[], software: boolean): Promise<Tuning> {
  const { scope, built: samples } = await buildInScope(backend, (scope) =>
    candidates.map((tuning) => {
      backend.tuning = tuning;
      return prepareSample(scope, cycle, software);
    }),
  );
  try {
    const times = await timeSamples(backend, samples);
    const least = Math.min(...times);
    return candidates[times[0] > MARGIN * least ? times.indexOf(least) : 0];
  } finally {
    scope.release();
  }
}

/** In proportion to the least time of each. The first run warms up, and is all that a slow device is asked for. */
async function timeSamples(backend: GpuBackend, samples: (() => void)[]): Promise<number[]> {
  const first = await timeOnDevice(backend, samples);
  const slowest = Math.max(...first);
  if (slowest * ROUNDS * samples.length > BUDGET_MS / 2) return first;
  const repeats = Math.min(MOST_REPEATS, Math.ceil(BATCH_MS / slowest));
  const batches = samples.map((sample) => () => {
    for (let n = 0; n < repeats; n++) sample();
  });
  const times = await timeOnDevice(backend, Array.from({ length: ROUNDS }, () => batches).flat());
  return samples.map((_, n) => Math.min(...times.filter((_, at) => at % samples.length === n)));
}
