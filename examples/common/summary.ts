import { computePipeline, computeStep, storageBuffer, type Step } from './resources.js';
import code from './summary.wgsl?raw';

/** The range of a field, found on the GPU, so that only 16 bytes ever come back. */
export interface Summary {
  /** A `vec4f` of (minimum, maximum, mean square, 0), which later passes of the same frame can read. */
  buffer: GPUBuffer;
  encode: Step;
  /** Call after the submit, and await it before the next `encode`. */
  read(): Promise<{ min: number; max: number; rms: number }>;
  destroy(): void;
}

// As in summary.wgsl.
const GROUP = 64;
const THREADS = 1024;

/** Summarises the whole of a buffer of f32 values. */
export async function createSummary(device: GPUDevice, field: GPUBuffer): Promise<Summary> {
  const pipelines = await Promise.all(['gather', 'finish'].map((entry) => computePipeline(device, code, entry)));
  const partials = storageBuffer(device, 'partial summaries', 4 * THREADS);
  const buffer = storageBuffer(device, 'summary', 4);
  const staging = device.createBuffer({ size: buffer.size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const gather = computeStep(device, pipelines[0], [field, partials], [THREADS / GROUP]);
  const finish = computeStep(device, pipelines[1], { 1: partials, 2: buffer }, [1]);
  return {
    buffer,
    encode(encoder) {
      gather(encoder);
      finish(encoder);
      encoder.copyBufferToBuffer(buffer, 0, staging, 0, buffer.size);
    },
    async read() {
      await staging.mapAsync(GPUMapMode.READ);
      const [min, max, meanSquare] = new Float32Array(staging.getMappedRange());
      staging.unmap();
      return { min, max, rms: Math.sqrt(meanSquare) };
    },
    destroy: () => [partials, buffer, staging].forEach((owned) => owned.destroy()),
  };
}
