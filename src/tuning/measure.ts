// `tuning: 'measure'`: each multigrid's shapes race on the device, for as many multigrids as there is time.
import { buildInScope, type Scope } from '../backend/backend.js';
import type { GpuBackend } from '../backend/gpu/gpu-backend.js';
import { timeOnDevice } from '../backend/gpu/stopwatch.js';
import { TUNINGS, type Tuning } from '../backend/tuning.js';
import { sampleCycle, sampleSum } from './samples.js';

const BUDGET_MS = 1000;
/** Browsers round their clocks to 0.1 ms or more, so a sample is repeated to fill about this long. */
const BATCH_MS = 8;
const MOST_REPEATS = 32;
const ROUNDS = 3;
/** The lead that marching kernels need, so that noise does not decide, and the lead that shows a CPU. */
const MARGIN = 1.05;
const CPU_MARGIN = 2;

export async function measureTuning(backend: GpuBackend): Promise<Tuning> {
  const start = performance.now();
  const { hardware, software } = TUNINGS;
  // A device that sums faster with few threads and no barrier is a CPU, whatever it says. It would take seconds to
  // compile the tiled kernels, and then run them many times slower.
  let best = await race(backend, [hardware, software], sampleSum, CPU_MARGIN);
  if (best === software) return best;
  let last = 0;
  for (const cycle of ['constant2d', 'variable2d', 'constant3d', 'variable3d'] as const) {
    const before = performance.now();
    if (last > 0 && before - start + last / 2 > BUDGET_MS) break;
    const marching: Tuning = { ...best, shapes: { ...best.shapes, [cycle]: 'marching' } };
    best = await race(backend, [best, marching], (scope) => sampleCycle(scope, cycle), MARGIN);
    last = performance.now() - before;
  }
  return best;
}

/** The second candidate wins only if it is faster by `margin`. */
async function race(backend: GpuBackend, candidates: Tuning[], prepare: (scope: Scope) => () => void, margin: number) {
  const { scope, built: samples } = await buildInScope(backend, (scope) =>
    candidates.map((tuning) => {
      backend.tuning = tuning;
      return prepare(scope);
    }),
  );
  try {
    const [first, second] = await timeSamples(backend, samples);
    return candidates[Number(first > margin * second)];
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
