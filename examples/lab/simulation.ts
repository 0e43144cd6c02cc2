// The static study: one solver, updated as the scene is painted, whose solution is drawn from the GPU.
import { createPoissonSolver } from 'gridsolve';
import { readBack } from '../common/read-back.js';
import { untilAccepted } from './bodies.js';
import { findCharges, hideCharges, showCharges } from './charges.js';
import { showRange, showSolve } from './readouts.js';
import type { Run, Stage } from './stage.js';

export async function startStatic(stage: Stage): Promise<Run> {
  const { fields, values, summary } = stage;
  const { context, device } = stage.gpu;
  const solver = await untilAccepted(fields, () => createPoissonSolver(context, fields.problem));
  let solvedRevision: number | undefined;
  let reshaped = false;
  let charges: number[] | undefined;

  async function solve() {
    const start = performance.now();
    charges = undefined;
    hideCharges();
    if (reshaped) {
      await untilAccepted(fields, () => {
        const { boundary, shapes, fixed, solid, coefficient } = fields.problem;
        return solver.update({ boundary, shapes, fixed, solid, coefficient });
      });
      reshaped = false;
    }
    const report = await solver.solve(fields.source, { output: values });
    const ms = performance.now() - start;
    solvedRevision = fields.revision;
    showSolve(report, ms, fields.size, context.adapter!.software);
    // A new preset may have to compile, which says nothing of the adapter's speed.
    if (stage.isPainting()) stage.record(ms);
  }

  /** Fluxes are summed on the host, so they wait for the stroke's end, and share one read of the solution. */
  async function labelElectrodes() {
    const { bodies, size, source } = fields;
    if (!stage.wantsCharges() || bodies.electrodes.length === 0) return hideCharges();
    if (stage.isPainting()) return;
    charges ??= await findCharges(solver, bodies, await readBack(device, values, 0, size * size), source);
    if (!stage.signal.aborted) showCharges(bodies, charges);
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
      await labelElectrodes();
    },
    get hasResult() {
      return solvedRevision === fields.revision;
    },
    sample: (field, points) => solver.sample(field, points),
    suffix: '',
    destroy: () => solver.destroy(),
  };
}
