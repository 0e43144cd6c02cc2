import { GridsolveError } from '../../base/errors.js';

/** What the browser tells of the adapter; any of the texts may be empty. */
export interface AdapterDescription {
  vendor: string;
  architecture: string;
  description: string;
  /** True where the "GPU" is a program on the CPU, whose times say nothing of a real one. */
  software: boolean;
}

const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|basic render|\bwarp\b/i;

export function describeAdapter(info?: Partial<GPUAdapterInfo>): AdapterDescription {
  const { vendor = '', architecture = '', description = '', device = '', isFallbackAdapter = false } = info ?? {};
  const software = isFallbackAdapter || SOFTWARE.test([vendor, architecture, description, device].join());
  return { vendor, architecture, description, software };
}

const RAISED_LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxComputeWorkgroupStorageSize',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupSizeX',
] as const;

const ADVICE = "Use a current Chrome on an https or localhost page, the gpu option in Node, or backend 'cpu'.";

const noWebGpu = (cause: string, options?: ErrorOptions) =>
  new GridsolveError('no-webgpu', `WebGPU is not available: ${cause}. ${ADVICE}`, options);

/** A device with the adapter's own limits on buffers and workgroups, and timestamp queries where it has them. */
export async function requestDevice(gpu: GPU | undefined, hardwareOnly: boolean) {
  if (!gpu) throw noWebGpu('there is no navigator.gpu');
  const refuse = (cause: Error): never => {
    throw noWebGpu(cause.message, { cause });
  };
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' }).catch(refuse);
  if (!adapter) throw noWebGpu('no adapter answered');
  const description = describeAdapter(adapter.info);
  if (hardwareOnly && description.software) throw noWebGpu('the only adapter is software');
  const device = await adapter
    .requestDevice({
      label: 'gridsolve',
      requiredLimits: Object.fromEntries(RAISED_LIMITS.map((name) => [name, adapter.limits[name]])),
      requiredFeatures: adapter.features.has('timestamp-query') ? ['timestamp-query'] : [],
    })
    .catch(refuse);
  // Node's webgpu package shuts the device down if its GPU object is collected, so that goes along.
  return { device, description, gpu };
}
