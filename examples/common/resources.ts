// Short forms of the WebGPU calls that every page makes.

export type Resource = GPUBuffer | GPUTextureView | GPUSampler;

/** Listed from binding 0, or keyed by binding. One that the shader does not use is left undefined. */
export type Bindings = (Resource | undefined)[] | Record<number, Resource>;

/** `count` zeroed 32-bit values, for the solver and for the page's own shaders. */
export const storageBuffer = (device: GPUDevice, label: string, count: number) =>
  device.createBuffer({
    label,
    size: 4 * count,
    usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST,
  });

export const uniformBuffer = (device: GPUDevice, label: string, count: number) =>
  device.createBuffer({ label, size: 4 * count, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });

/** Group 0 of a pipeline. */
export function bind(device: GPUDevice, pipeline: GPUPipelineBase, resources: Bindings): GPUBindGroup {
  const entries = Object.entries(resources).flatMap(([binding, resource]) =>
    resource
      ? { binding: Number(binding), resource: resource instanceof GPUBuffer ? { buffer: resource } : resource }
      : [],
  );
  return device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
}

export const computePipeline = (device: GPUDevice, code: string, entryPoint = 'main') =>
  device.createComputePipelineAsync({
    layout: 'auto',
    compute: { module: device.createShaderModule({ code }), entryPoint },
  });

export type Step = (encoder: GPUCommandEncoder) => void;

/** A dispatch with its resources bound once, to be recorded in any number of frames. */
export function computeStep(
  device: GPUDevice,
  pipeline: GPUComputePipeline,
  resources: Bindings,
  [x, y]: number[],
): Step {
  const group = bind(device, pipeline, resources);
  return (encoder) => {
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(Math.ceil(x), Math.ceil(y ?? 1));
    pass.end();
  };
}
