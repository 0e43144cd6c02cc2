// The static study: one solver, updated as the scene is painted, whose solution stays on the GPU.
import { createPoissonSolver } from 'gridsolve';
import { showRange, showSolve } from './readouts.js';
import type { Run, Stage } from './stage.js';

export async function startStatic(stage: Stage): Promise<Run> {
  const { fields, values, summary } = stage;
  const { context, device } = stage.gpu;
  const solver = await createPoissonSolver(context, fields.problem);
  let solvedRevision: number | undefined;
  let reshaped = false;

  async function solve() {
    const start = performance.now();
    if (reshaped) {
      const { boundary, fixed, solid, coefficient } = fields.problem;
      await solver.update({ boundary, fixed, solid, coefficient });
      reshaped = false;
    }
    const report = await solver.solve(fields.source, { output: values });
    const ms = performance.now() - start;
    solvedRevision = fields.revision;
    showSolve(report, ms, fields.size, context.adapter!.software);
    // A new preset may have to compile, which says nothing of the adapter's speed.
    if (stage.isPainting()) stage.record(ms);
  }

  return {
    async frame(scene) {
      reshaped = fields.catchUp(scene) || reshaped;
      if (solvedRevision !== fields.revision) await solve();
      const encoder = device.createCommandEncoder();
      summary.encode(encoder);
      stage.paint(encoder);
      device.queue.submit([encoder.finish()]);
      stage.probe();
      showRange(await summary.read());
    },
    get hasResult() {
      return solvedRevision === fields.revision;
    },
    suffix: '',
    destroy: () => solver.destroy(),
  };
}
