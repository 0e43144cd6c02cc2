// The lab's use of the library: one solver, updated as the scene is painted, whose solution stays on the GPU.
import { createPoissonSolver, type SolveReport } from 'gridsolve';
import { storageBuffer } from '../common/resources.js';
import type { Gpu } from '../common/session.js';
import { createSummary, type Summary } from '../common/summary.js';
import { Fields, type Scene } from './scene.js';

export interface Simulation {
  fields: Fields;
  potential: GPUBuffer;
  summary: Summary;
  solve(scene: Scene): Promise<SolveReport>;
  destroy(): void;
}

export async function createSimulation({ context, device }: Gpu, size: number, scene: Scene): Promise<Simulation> {
  const fields = new Fields(size, scene);
  const solver = await createPoissonSolver(context, fields.problem);
  const potential = storageBuffer(device, 'potential', size * size);
  const summary = await createSummary(device, potential);
  return {
    fields,
    potential,
    summary,
    async solve(scene) {
      if (fields.catchUp(scene)) {
        const { boundary, fixed, solid, coefficient } = fields.problem;
        await solver.update({ boundary, fixed, solid, coefficient });
      }
      return solver.solve(fields.source, { output: potential });
    },
    destroy() {
      for (const owned of [solver, potential, summary]) owned.destroy();
    },
  };
}
