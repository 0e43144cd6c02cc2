// GPU buffers as a caller of the library would make and read them.
import { onTestFinished } from 'vitest';
import { decodeValues, encodeValues } from '../../src/backend/gpu/encoding.js';
import { COPY_DST, COPY_SRC, MAP_READ, STORAGE } from '../../src/backend/gpu/flags.js';

export function bufferOf(device, values, precision = 'f32', usage = STORAGE | COPY_SRC | COPY_DST) {
  const words = encodeValues(precision, values);
  const buffer = device.createBuffer({ size: words.byteLength, usage, mappedAtCreation: true });
  new Float32Array(buffer.getMappedRange()).set(words);
  buffer.unmap();
  onTestFinished(() => buffer.destroy());
  return buffer;
}

export async function readBuffer(device, buffer, precision = 'f32') {
  const staging = device.createBuffer({ size: buffer.size, usage: MAP_READ | COPY_DST });
  submit(device, (encoder) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, buffer.size));
  await staging.mapAsync(MAP_READ);
  const values = decodeValues(precision, staging.getMappedRange());
  staging.destroy();
  return values;
}

export function submit(device, record) {
  const encoder = device.createCommandEncoder();
  record(encoder);
  device.queue.submit([encoder.finish()]);
}
