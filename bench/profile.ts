// The time of each kernel in recorded work, by timestamp queries round every dispatch.
import type { Bench } from './harness.js';

const MOST_DISPATCHES = 2048;
const REPEATS = 5;

/** An encoder that gives each dispatch a timed pass of its own, and notes its kernel. */
function timingEncoder(encoder: GPUCommandEncoder, querySet: GPUQuerySet, kernels: string[]): GPUCommandEncoder {
  let pipeline: GPUComputePipeline;
  const groups: GPUBindGroup[] = [];
  const pass = {
    setPipeline: (next: GPUComputePipeline) => (pipeline = next),
    setBindGroup: (index: number, group: GPUBindGroup) => (groups[index] = group),
    dispatchWorkgroups(x: number, y: number) {
      const first = 2 * (kernels.push(pipeline.label) - 1);
      const timestampWrites = { querySet, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 };
      const timed = encoder.beginComputePass({ timestampWrites });
      timed.setPipeline(pipeline);
      groups.forEach((group, index) => timed.setBindGroup(index, group));
      timed.dispatchWorkgroups(x, y);
      timed.end();
    },
    end() {},
  };
  return {
    beginComputePass: () => pass,
    clearBuffer: encoder.clearBuffer.bind(encoder),
  } as unknown as GPUCommandEncoder;
}

/** Reports each kernel's total, and its longest dispatch, which in multigrid is the finest level's. */
export async function profile(
  bench: Bench,
  title: string,
  points: number,
  record: (encoder: GPUCommandEncoder) => void,
) {
  const { device } = bench;
  if (!device.features.has('timestamp-query')) throw new Error('Profiling needs an adapter with timestamp queries.');
  const querySet = device.createQuerySet({ type: 'timestamp', count: 2 * MOST_DISPATCHES });
  const stamps = device.createBuffer({
    size: 16 * MOST_DISPATCHES,
    usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
  });
  let kernels: string[] = [];
  const shortest: number[] = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const encoder = device.createCommandEncoder();
    record(timingEncoder(encoder, querySet, (kernels = [])));
    encoder.resolveQuerySet(querySet, 0, 2 * kernels.length, stamps, 0);
    device.queue.submit([encoder.finish()]);
    const times = new BigUint64Array((await bench.read(stamps)).buffer);
    kernels.forEach(
      (_, i) => (shortest[i] = Math.min(shortest[i] ?? Infinity, Number(times[2 * i + 1] - times[2 * i]) / 1e6)),
    );
  }
  const triad = await bench.triad(points);
  const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
  bench.report({
    name: title,
    value: sum(shortest) / triad,
    unit: 'triads',
    ms: sum(shortest),
    dispatches: kernels.length,
  });
  for (const kernel of new Set(kernels)) {
    const own = shortest.filter((_, i) => kernels[i] === kernel);
    const name = `  ${kernel}, longest ${Math.max(...own).toFixed(2)} ms`;
    bench.report({ name, value: sum(own) / triad, unit: 'triads', ms: sum(own), dispatches: own.length });
  }
}
