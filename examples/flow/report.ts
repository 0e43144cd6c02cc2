import { storageBuffer } from '../common/resources.js';

export interface SolveReport {
  /** 0 converged, 1 ran its iterations, 2 reached f32's limit; any more is a failure. */
  status: number;
  residual: number;
  /** Infinity where the solver cannot vouch for a figure. */
  errorEstimate: number;
}

/** The buffer for `encode`'s report, and its way back to the host. */
export function createReport(device: GPUDevice) {
  const buffer = storageBuffer(device, 'report', 4);
  const staging = device.createBuffer({ size: buffer.size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  return {
    buffer,
    encode: (encoder: GPUCommandEncoder) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, buffer.size),
    /** Call after the submit, and await it before the next `encode`. */
    async read(): Promise<SolveReport> {
      await staging.mapAsync(GPUMapMode.READ);
      const [status, , residual, errorEstimate] = new Float32Array(staging.getMappedRange());
      staging.unmap();
      return { status, residual, errorEstimate };
    },
    destroy: () => [buffer, staging].forEach((owned) => owned.destroy()),
  };
}
