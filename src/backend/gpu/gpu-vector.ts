import { show } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { bytesPerValue, isGpuBuffer, type Format, type Vector } from '../backend.js';
import { STORAGE } from './flags.js';

export interface GpuVector extends Vector {
  buffer: GPUBuffer;
  /** The bytes that kernels see. A caller's buffer is not padded, so kernels read it a value at a time. */
  bytes: number;
  /** Set on a vector of ours until it has a name. */
  unnamed?: boolean;
}

export const asGpu = (vector: Vector) => vector as GpuVector;

export const vectorLabel = (name: string, { format, length }: Vector) => `gridsolve ${name} (${length} ${format})`;

export function wrapBuffer(name: string, buffer: unknown, format: Format, length: number): GpuVector {
  if (!isGpuBuffer(buffer)) throw invalidInput(`${name} must be a GPUBuffer, but is ${show(buffer)}.`);
  const bytes = length * bytesPerValue(format);
  if (!(buffer.usage & STORAGE)) throw invalidInput(`${name} lacks a usage. Create it with GPUBufferUsage.STORAGE.`);
  if (buffer.size < bytes) {
    throw invalidInput(
      `${name} is too small: it has ${buffer.size} bytes, and ${length} ${format} values need ${bytes}.`,
    );
  }
  if (buffer.mapState === 'mapped') throw invalidInput(`${name} is mapped. Unmap it first.`);
  return { format, length, buffer, bytes };
}
