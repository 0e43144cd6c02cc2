import marker from './marker.wgsl?raw';

/** Times recorded work by timestamp queries, which leaves out the browser's waits. Needs 'timestamp-query'. */
export class DeviceClock {
  private readonly device: GPUDevice;
  private readonly pipeline: GPUComputePipeline;
  private readonly bindGroup: GPUBindGroup;
  private readonly querySet: GPUQuerySet;
  private readonly resolved: GPUBuffer;
  private readonly staging: GPUBuffer;

  /** `result` is the storage buffer that the timed work writes. */
  constructor(device: GPUDevice, result: GPUBuffer) {
    this.device = device;
    const module = device.createShaderModule({ code: marker });
    this.pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
    const entries = [{ binding: 0, resource: { buffer: result } }];
    this.bindGroup = device.createBindGroup({ layout: this.pipeline.getBindGroupLayout(0), entries });
    this.querySet = device.createQuerySet({ type: 'timestamp', count: 2 });
    this.resolved = device.createBuffer({ size: 16, usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC });
    this.staging = device.createBuffer({ size: 16, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  }

  /** Resolves to the milliseconds that the device spends on what `record` records. */
  async time(record: (encoder: GPUCommandEncoder) => void): Promise<number> {
    const encoder = this.device.createCommandEncoder();
    this.mark(encoder, { endOfPassWriteIndex: 0 });
    record(encoder);
    this.mark(encoder, { endOfPassWriteIndex: 1 });
    encoder.resolveQuerySet(this.querySet, 0, 2, this.resolved, 0);
    encoder.copyBufferToBuffer(this.resolved, 0, this.staging, 0, 16);
    this.device.queue.submit([encoder.finish()]);
    await this.staging.mapAsync(GPUMapMode.READ);
    const [start, end] = new BigUint64Array(this.staging.getMappedRange());
    this.staging.unmap();
    return Number(end - start) / 1e6;
  }

  destroy() {
    for (const resource of [this.querySet, this.resolved, this.staging]) resource.destroy();
  }

  private mark(encoder: GPUCommandEncoder, write: { endOfPassWriteIndex: number }) {
    const pass = encoder.beginComputePass({ timestampWrites: { querySet: this.querySet, ...write } });
    pass.setPipeline(this.pipeline);
    pass.setBindGroup(0, this.bindGroup);
    pass.dispatchWorkgroups(1);
    pass.end();
  }
}
