// The part of the page that uses gridsolve: from the scene's loads to a deflection in a GPUBuffer.
import { createPlateSolver, createPoissonSolver, pointLoads, type Context } from 'gridsolve';
import { computePipeline, computeStep, storageBuffer, uniformBuffer } from '../common/resources.js';
import type { Gpu } from '../common/session.js';
import { createSummary } from '../common/summary.js';
import quantityCode from './quantity.wgsl?raw';
import { edgesOf, MATERIALS, QUANTITIES, quantityOf, SIDE, SIDES, type Scene } from './scene.js';
import { stiffness } from './theory.js';

const gridOf = (points: number) => ({ size: [points, points], spacing: SIDE / (points - 1) });

/** The solvers have unit stiffness and the load is divided instead, so a new material needs no new solver. */
function createSolver(context: Context, { model, edges }: Scene, points: number) {
  const grid = gridOf(points);
  if (model === 'plate') return createPlateSolver(context, { grid, edges: { ...edges.plate }, rigidity: 1 });
  const free = SIDES.filter((side) => edges.membrane[side] === 'free');
  const boundary = Object.fromEntries(free.map((side) => [side, { type: 'neumann' as const }]));
  return createPoissonSolver(context, { grid, boundary }, { method: 'fft' });
}

/** Equal for scenes that one solver can serve. */
export const solverKey = (scene: Scene, points: number) => [points, ...edgesOf(scene)].join();

/** `Params` of quantity.wgsl. */
function quantityParams(scene: Scene, points: number) {
  const mirror = edgesOf(scene).map((edge) => (edge === 'clamped' || edge === 'free' ? 1 : -1));
  const quantity = Object.keys(QUANTITIES).indexOf(quantityOf(scene));
  const { poissonRatio } = MATERIALS[scene.material];
  const { spacing } = gridOf(points);
  return new Float32Array([...mirror, points, quantity, spacing, stiffness(scene), poissonRatio, scene.thickness]);
}

export type Bending = Awaited<ReturnType<typeof createBending>>;

export async function createBending({ context, device }: Gpu, scene: Scene, points: number) {
  const key = solverKey(scene, points);
  const solver = await createSolver(context, scene, points);
  const load = storageBuffer(device, 'load', points ** 2);
  const deflection = storageBuffer(device, 'deflection', points ** 2);
  const quantity = storageBuffer(device, 'coloured quantity', points ** 2);
  const params = uniformBuffer(device, 'quantity params', 12);
  const [pipeline, deflectionRange, quantityRange] = await Promise.all([
    computePipeline(device, quantityCode),
    createSummary(device, deflection),
    createSummary(device, quantity),
  ]);
  const findQuantity = computeStep(device, pipeline, [params, deflection, quantity], [points / 8, points / 8]);

  return {
    key,
    points,
    deflection,
    deflectionRange,
    quantity,
    quantityRange,
    encode(encoder: GPUCommandEncoder) {
      const divisor = stiffness(scene);
      const forces = pointLoads(gridOf(points), scene.loads);
      device.queue.writeBuffer(load, 0, new Float32Array(forces.map((q) => (q + scene.pressure) / divisor)));
      device.queue.writeBuffer(params, 0, quantityParams(scene, points));
      // The first iteration is a direct solve, whose error no picture shows.
      solver.encode(encoder, { rhs: load, solution: deflection, iterations: 1 });
      findQuantity(encoder);
      deflectionRange.encode(encoder);
      quantityRange.encode(encoder);
    },
    destroy() {
      for (const owned of [solver, load, deflection, quantity, params, deflectionRange, quantityRange]) owned.destroy();
    },
  };
}
