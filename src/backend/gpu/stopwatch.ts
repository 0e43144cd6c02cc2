// How long the device takes over recorded work.
import type { GpuBackend } from './gpu-backend.js';
import { COPY_DST, COPY_SRC, MAP_READ, QUERY_RESOLVE } from './flags.js';

/** The milliseconds of each piece of work. Timestamps need one wait for all, which matters where a wait takes 100 ms. */
export const timeOnDevice = (backend: GpuBackend, works: (() => void)[]): Promise<number[]> =>
  backend.lifetime.race((backend.device.features.has('timestamp-query') ? byTimestamps : byClock)(backend, works));

async function byTimestamps(backend: GpuBackend, works: (() => void)[]): Promise<number[]> {
  const { device } = backend;
  const count = 2 * works.length;
  const querySet = device.createQuerySet({ type: 'timestamp', count });
  const resolved = device.createBuffer({ size: 8 * count, usage: QUERY_RESOLVE | COPY_SRC });
  const readable = device.createBuffer({ size: 8 * count, usage: MAP_READ | COPY_DST });
  try {
    const encoder = device.createCommandEncoder();
    works.forEach((work, n) => {
      const timestampWrites = { querySet, beginningOfPassWriteIndex: 2 * n, endOfPassWriteIndex: 2 * n + 1 };
      const timed = { beginComputePass: () => encoder.beginComputePass({ timestampWrites }) };
      backend.record(timed as unknown as GPUCommandEncoder, work);
    });
    encoder.resolveQuerySet(querySet, 0, count, resolved, 0);
    encoder.copyBufferToBuffer(resolved, 0, readable, 0, 8 * count);
    device.queue.submit([encoder.finish()]);
    await readable.mapAsync(MAP_READ);
    const stamps = new BigUint64Array(readable.getMappedRange());
    return works.map((_, n) => Number(stamps[2 * n + 1] - stamps[2 * n]) / 1e6);
  } finally {
    for (const resource of [querySet, resolved, readable]) resource.destroy();
  }
}

async function byClock(backend: GpuBackend, works: (() => void)[]): Promise<number[]> {
  const times = [];
  for (const work of works) {
    const start = performance.now();
    await Promise.all([backend.submit(work), backend.device.queue.onSubmittedWorkDone()]);
    times.push(performance.now() - start);
  }
  return times;
}
