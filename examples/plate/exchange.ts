import { storageBuffer } from '../common/resources.js';
import type { Values } from './picture.js';

export type Exchange = ReturnType<typeof createExchange>;

/** The buffers of one round trip: a field goes in, work is recorded, and a field comes back. */
export function createExchange(device: GPUDevice, count: number, precision: 'f32' | 'df64') {
  // A df64 value is the sum of two adjacent f32.
  const words = precision === 'df64' ? 2 : 1;
  const [input, output] = ['load', 'deflection'].map((label) => storageBuffer(device, label, words * count));
  const staging = device.createBuffer({ size: output.size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  return {
    precision,
    async run(
      field: Values,
      record: (encoder: GPUCommandEncoder, input: GPUBuffer, output: GPUBuffer) => void,
    ): Promise<Values> {
      const sent = new Float32Array(words * count);
      field.forEach((value, at) => (sent[words * at] = value));
      device.queue.writeBuffer(input, 0, sent);
      const encoder = device.createCommandEncoder();
      record(encoder, input, output);
      encoder.copyBufferToBuffer(output, 0, staging, 0, output.size);
      device.queue.submit([encoder.finish()]);
      await staging.mapAsync(GPUMapMode.READ);
      const read = new Float32Array(staging.getMappedRange().slice(0));
      staging.unmap();
      return words === 1 ? read : new Float64Array(count).map((_, at) => read[2 * at] + read[2 * at + 1]);
    },
    destroy: () => [input, output, staging].forEach((buffer) => buffer.destroy()),
  };
}
