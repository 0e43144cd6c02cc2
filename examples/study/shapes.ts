// An iteration of each multigrid in both shapes of its kernels, beside the bandwidth that a triad reaches.
import { createContext, createPoissonSolver, type KernelShape, type PoissonProblem } from 'gridsolve';
import { createTriad } from './triad.js';

export const SHAPES: KernelShape[] = ['tiled', 'marching'];

export interface ShapeTiming {
  ms: number;
  dispatches: number;
  bytesMoved: number;
  /** The bytes moved in a second, over the triad's. */
  share: number;
}

export interface ShapeRow extends Record<KernelShape, ShapeTiming> {
  name: string;
  /** The triad's, in GB/s. */
  bandwidth: number;
}

/** Resolves to the milliseconds that the device spends on what `record` records. */
export type Timer = (record: (encoder: GPUCommandEncoder) => void) => Promise<number>;

/** The points along each axis, in 2D and in 3D. */
export type ShapeSizes = [number, number];

const EXTRA_ITERATIONS = 4;
/** A shorter triad would time the start of a dispatch, and not the memory. */
const LEAST_TRIAD = 2 ** 20;

function casesOf([plane, space]: ShapeSizes): { name: string; problem: PoissonProblem }[] {
  const solid = (x: number, y: number, z: number) => Math.hypot(x - 0.4, y - 0.5, z && z - 0.5) < 0.2;
  return [Array(2).fill(plane), Array(3).fill(space)].flatMap((size) => {
    const grid = `${size[0]}${size.length === 2 ? '²' : '³'}`;
    return [
      { name: `V-cycle, ${grid}`, problem: { grid: { size } } },
      { name: `Iteration with an obstacle, ${grid}`, problem: { grid: { size }, solid } },
    ];
  });
}

/** What one more iteration costs. */
async function timeIteration(device: GPUDevice, tuning: KernelShape, problem: PoissonProblem, time: Timer) {
  const points = Array.from(problem.grid.size).reduce((a, b) => a * b);
  const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
  const [rhs, solution] = [0, 1].map(() => device.createBuffer({ size: 4 * points, usage }));
  const context = await createContext({ device, tuning });
  try {
    device.queue.writeBuffer(rhs, 0, new Float32Array(points).fill(1));
    const solver = await createPoissonSolver(context, problem, problem.solid ? {} : { method: 'multigrid' });
    const cost = async (iterations: number) => {
      const record = (encoder: GPUCommandEncoder) => {
        encoder.clearBuffer(solution);
        solver.encode(encoder, { rhs, solution, iterations });
      };
      const before = context.stats();
      record(device.createCommandEncoder());
      const { dispatches, bytesMoved } = context.stats();
      return [await time(record), dispatches - before.dispatches, bytesMoved - before.bytesMoved];
    };
    const [few, many] = [await cost(1), await cost(1 + EXTRA_ITERATIONS)];
    const [ms, dispatches, bytesMoved] = many.map((value, n) => (value - few[n]) / EXTRA_ITERATIONS);
    return { ms, dispatches, bytesMoved };
  } finally {
    for (const owned of [context, rhs, solution]) owned.destroy();
  }
}

export async function* compareShapes(device: GPUDevice, sizes: ShapeSizes, time: Timer): AsyncGenerator<ShapeRow> {
  const triad = createTriad(device, Math.max(sizes[0] ** 2, LEAST_TRIAD));
  const bytesPerMs = triad.bytes / (await time(triad.record).finally(triad.destroy));
  for (const { name, problem } of casesOf(sizes)) {
    const timed = async (shape: KernelShape): Promise<ShapeTiming> => {
      const timing = await timeIteration(device, shape, problem, time);
      return { ...timing, share: timing.bytesMoved / timing.ms / bytesPerMs };
    };
    yield { name, bandwidth: bytesPerMs / 1e6, tiled: await timed('tiled'), marching: await timed('marching') };
  }
}
