// The library's default V-cycle and red-black SOR, written the way a textbook would put them on a GPU.
import type { Bench } from '../harness.js';
import code from './kernels.wgsl?raw';

const STEPS = ['red', 'black', 'residual', 'restriction', 'prolongation'] as const;
type Step = (typeof STEPS)[number];

/** Arrays that a step passes over, in fine grids; an array that is read and written counts twice. */
const PASSES: Record<Step, number> = { red: 3, black: 3, residual: 3, restriction: 1.5, prolongation: 2.25 };

export async function createTextbook(
  { device, buffer }: Bench,
  size: number,
  rhs: GPUBuffer,
  solution: GPUBuffer,
  omega: number,
) {
  const types = ['uniform', 'storage', 'read-only-storage', 'storage', 'storage', 'storage'] as const;
  const layout = device.createBindGroupLayout({
    entries: types.map((type, binding) => ({ binding, visibility: GPUShaderStage.COMPUTE, buffer: { type } })),
  });
  const module = device.createShaderModule({ code });
  const pipelineLayout = device.createPipelineLayout({ bindGroupLayouts: [layout] });
  const pipelines = await Promise.all(
    STEPS.map((entryPoint) =>
      device.createComputePipelineAsync({ layout: pipelineLayout, compute: { module, entryPoint } }),
    ),
  );

  const levels: { n: number; group: GPUBindGroup }[] = [];
  for (let [n, u, f] = [size, solution, rhs]; n >= 3; n = (n + 1) / 2) {
    const constants = device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(constants, 0, Uint32Array.of(n));
    device.queue.writeBuffer(constants, 4, Float32Array.of(1 / (n - 1) ** 2, n === 3 ? 1 : omega));
    const coarse = [0, 1].map(() => buffer(((n + 1) / 2) ** 2));
    const entries = [constants, u, f, buffer(n * n), ...coarse].map((bound, binding) => ({
      binding,
      resource: { buffer: bound },
    }));
    levels.push({ n, group: device.createBindGroup({ layout, entries }) });
    [u, f] = coarse;
  }

  /** Records steps, each with its depth, and returns their counts. */
  function record(encoder: GPUCommandEncoder, steps: [Step, number][]) {
    const pass = encoder.beginComputePass();
    let bytesMoved = 0;
    for (const [step, depth] of steps) {
      const { n, group } = levels[depth];
      const half = (n + 1) / 2;
      const [width, height] =
        step === 'restriction' ? [half, half] : step === 'red' || step === 'black' ? [half, n] : [n, n];
      pass.setPipeline(pipelines[STEPS.indexOf(step)]);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(Math.ceil(width / 16), Math.ceil(height / 16));
      bytesMoved += 4 * n * n * PASSES[step];
    }
    pass.end();
    return { dispatches: steps.length, bytesMoved };
  }

  const at = (depth: number, ...steps: Step[]) => steps.map((step): [Step, number] => [step, depth]);
  const cycleFrom = (depth: number): [Step, number][] =>
    depth === levels.length - 1
      ? at(depth, 'red')
      : [
          ...at(depth, 'red', 'black', 'residual', 'restriction'),
          ...cycleFrom(depth + 1),
          ...at(depth, 'prolongation', 'red', 'black'),
        ];

  return {
    cycle: (encoder: GPUCommandEncoder) => record(encoder, cycleFrom(0)),
    sweeps: (encoder: GPUCommandEncoder, count: number) =>
      record(encoder, Array.from({ length: count }, () => at(0, 'red', 'black')).flat()),
  };
}
