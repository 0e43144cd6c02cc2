import code from './triad.wgsl?raw';

/** One vec4f pass v = u + 2f over so many values, which moves memory about as fast as the adapter can. */
export function createTriad(device: GPUDevice, points: number) {
  const module = device.createShaderModule({ code });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const groups = Math.ceil(points / 4);
  const buffers = [0, 1, 2].map(() => device.createBuffer({ size: 16 * groups, usage: GPUBufferUsage.STORAGE }));
  const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
  const bindGroup = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  const rows = Math.ceil(groups / 256 / 65535);
  return {
    bytes: 48 * groups,
    record(encoder: GPUCommandEncoder) {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, bindGroup);
      pass.dispatchWorkgroups(Math.ceil(groups / 256 / rows), rows);
      pass.end();
    },
    destroy: () => buffers.forEach((buffer) => buffer.destroy()),
  };
}
