// A stand-in for a hardware device. It runs nothing, and lists the dispatches that are recorded for it.
const nothing = () => {};
const same = (descriptor) => descriptor;

function groupSizeOf(code) {
  const [, size] = /@workgroup_size\((\w+)\)/.exec(code);
  return Number(size) || Number(new RegExp(`const ${size} = (\\d+)`).exec(code)[1]);
}

export function recordingDevice({ invocations = 256, bytes = 16384 } = {}) {
  const device = {
    adapterInfo: { vendor: 'recording' },
    features: new Set(),
    lost: new Promise(nothing),
    limits: {
      maxBufferSize: 2 ** 28,
      maxStorageBufferBindingSize: 2 ** 27,
      minUniformBufferOffsetAlignment: 256,
      maxComputeInvocationsPerWorkgroup: invocations,
      maxComputeWorkgroupSizeX: invocations,
      maxComputeWorkgroupStorageSize: bytes,
    },
    queue: { writeBuffer: nothing },
    pushErrorScope: nothing,
    popErrorScope: async () => null,
    createBuffer: (descriptor) => ({ ...descriptor, destroy: nothing, mapAsync: nothing }),
    createBindGroup: same,
    createBindGroupLayout: same,
    createPipelineLayout: same,
    createShaderModule: same,
    createComputePipelineAsync: async ({ label, compute }) => ({ label, groupSize: groupSizeOf(compute.module.code) }),
  };

  /** The name and threads of each dispatch that `record` puts into its encoder. */
  function dispatchesOf(record) {
    const dispatches = [];
    let pipeline;
    const pass = {
      setPipeline: (next) => (pipeline = next),
      setBindGroup: nothing,
      dispatchWorkgroups: (x, y) => dispatches.push({ name: pipeline.label, threads: x * y * pipeline.groupSize }),
      end: nothing,
    };
    record({ beginComputePass: () => pass });
    return dispatches;
  }
  return { device, dispatchesOf };
}
