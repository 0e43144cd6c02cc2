// The Bench that suites are given: timers, the triad, and buffers.
import { createContext, type Context } from 'gridsolve';
import type { Bench, Row, Timing } from './harness.js';
import { createTriad } from '../examples/study/triad.js';

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Work is repeated within one timing until it lasts this long, so that the wait for the device is a small part. */
const SHORTEST_MS = 30;
const ROUNDS = 3;

export async function createBench(smoke: boolean, report: (row: Row) => void): Promise<Bench & { close(): void }> {
  const context: Context = await createContext({ backend: 'webgpu' });
  const device = context.device!;

  async function once(action: () => unknown): Promise<Timing> {
    const before = context.stats();
    const start = performance.now();
    await action();
    await device.queue.onSubmittedWorkDone();
    const ms = performance.now() - start;
    const after = context.stats();
    return {
      ms,
      dispatches: after.dispatches - before.dispatches,
      readbacks: after.readbacks - before.readbacks,
      bytesMoved: after.bytesMoved - before.bytesMoved,
    };
  }

  const combine = (a: Timing, b: Timing, operation: (a: number, b: number) => number): Timing => ({
    ms: operation(a.ms, b.ms),
    dispatches: operation(a.dispatches, b.dispatches),
    readbacks: operation(a.readbacks, b.readbacks),
    bytesMoved: operation(a.bytesMoved, b.bytesMoved),
  });

  const bench: Bench = {
    context,
    device,
    smoke,
    report,

    async time(action, repeats = 5) {
      await once(action);
      const timings: Timing[] = [];
      for (let i = 0; i < (smoke ? 1 : repeats); i++) timings.push(await once(action));
      return { ...timings[0], ms: median(timings.map(({ ms }) => ms)) };
    },

    async timeEncoded(record, repeats) {
      const submit = (copies: number) => () => {
        const encoder = device.createCommandEncoder();
        for (let i = 0; i < copies; i++) record(encoder);
        device.queue.submit([encoder.finish()]);
      };
      await once(submit(1));
      const copies = smoke ? 1 : Math.min(64, Math.ceil(SHORTEST_MS / (await once(submit(1))).ms));
      const timing = await bench.time(submit(copies), repeats);
      return combine(timing, timing, (total) => total / copies);
    },

    async timeIteration(record, extra = 8) {
      const one = await bench.timeEncoded((encoder) => record(encoder, 1));
      const many = await bench.timeEncoded((encoder) => record(encoder, 1 + extra));
      return combine(many, one, (more, fewer) => (more - fewer) / extra);
    },

    async triad(points) {
      const triad = createTriad(device, points);
      const { ms } = await bench.timeEncoded(triad.record, 9);
      triad.destroy();
      return ms;
    },

    async inTriads(points, measure) {
      const rounds = [];
      let before = await bench.triad(points);
      for (let round = 0; round < (smoke ? 1 : ROUNDS); round++) {
        const timing = await measure();
        const after = await bench.triad(points);
        rounds.push({ ...timing, value: (2 * timing.ms) / (before + after), unit: 'triads' });
        before = after;
      }
      return rounds.sort((a, b) => a.value - b.value)[rounds.length >> 1];
    },

    buffer(values) {
      const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
      const buffer = device.createBuffer({ size: 4 * (typeof values === 'number' ? values : values.length), usage });
      if (typeof values !== 'number') device.queue.writeBuffer(buffer, 0, values as Float32Array<ArrayBuffer>);
      return buffer;
    },

    async read(buffer) {
      const staging = device.createBuffer({
        size: buffer.size,
        usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
      });
      const encoder = device.createCommandEncoder();
      encoder.copyBufferToBuffer(buffer, 0, staging, 0, buffer.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      const values = new Float32Array(staging.getMappedRange()).slice();
      staging.destroy();
      return values;
    },
  };
  // Destroying the context destroys its device, and with it the suite's buffers.
  return { ...bench, close: () => context.destroy() };
}
