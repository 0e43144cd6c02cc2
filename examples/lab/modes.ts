// The drum's modes. The search runs beside the frames, so the drawing stays live, and each change starts it again.
import { findModes, type Modes, type PoissonProblem } from 'gridsolve';
import { beginWait } from '../common/busy.js';
import type { Control } from '../common/controls.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { untilAccepted } from './bodies.js';
import { MODE_COUNT } from './link-format.js';
import { PHYSICS, pose } from './physics.js';
import { showMode, showNoMode, showScale } from './readouts.js';
import { createSampler } from './sampler.js';
import type { Run, Stage } from './stage.js';

/** A frequency's error is usually the square of this. */
const TOLERANCE = 1e-4;
/** A stroke changes the drawing in every frame, and a search's set-up would make it stutter. */
const CALM_MS = 150;
const RANGE = { min: -1, max: 1 };

/** Scaled so that the value of the largest size is 1. */
function unitPeak(vector: Modes['vectors'][number]) {
  let peak = 0;
  for (const value of vector) if (Math.abs(value) > Math.abs(peak)) peak = value;
  return new Float32Array(vector).map((value) => value / peak);
}

export function startModes(stage: Stage, choice: Control<number>): Run {
  const { fields, values } = stage;
  const { context, device } = stage.gpu;
  let searching: AbortController | undefined;
  let searchedRevision: number | undefined;
  const samplerOf = createSampler();
  let posed: PoissonProblem;
  let modes: Modes | undefined;
  const chosen = () => Math.min(choice.value, modes!.values.length) - 1;

  async function search(count: number, signal: AbortSignal) {
    const endWait = beginWait();
    signal.addEventListener('abort', endWait);
    try {
      await new Promise((resolve) => setTimeout(resolve, CALM_MS));
      const found = await untilAccepted(fields, () => {
        signal.throwIfAborted();
        const { problem, density } = pose(PHYSICS.modes, fields);
        posed = problem;
        return findModes(context, problem, {
          count,
          density,
          tolerance: TOLERANCE,
          signal,
          onProgress: ({ iteration }) => void (signal.aborted || showNoMode(`searching: iteration ${iteration}`)),
        });
      });
      signal.throwIfAborted();
      modes = found;
      if (!found.converged)
        showNotice('modes', `The search ended in ${found.status}, so these modes may be inaccurate.`, 'warning');
      stage.frames.request();
    } catch (error) {
      if (signal.aborted) return;
      showNoMode('the search failed');
      showNotice('modes', `The search failed. ${(error as Error).message}`, 'error');
    } finally {
      endWait();
    }
  }

  function restart() {
    searching?.abort();
    searching = new AbortController();
    modes = undefined;
    clearNotice('modes');
    const count = Math.min(MODE_COUNT, fields.unknowns);
    showNoMode(count ? 'searching…' : 'no modes');
    if (count) void search(count, AbortSignal.any([searching.signal, stage.signal]));
    else showNotice('modes', 'Clamps and holes cover the whole drum, so nothing can vibrate. Erase some of them.');
  }

  showScale('modes', RANGE);
  return {
    frame(scene) {
      fields.catchUp(scene);
      if (searchedRevision !== fields.revision) restart();
      searchedRevision = fields.revision;
      const encoder = device.createCommandEncoder();
      if (modes) {
        device.queue.writeBuffer(values, 0, unitPeak(modes.vectors[chosen()]));
        showMode(modes, chosen());
      } else encoder.clearBuffer(values);
      stage.paint(encoder, RANGE);
      device.queue.submit([encoder.finish()]);
      stage.probe();
    },
    get hasResult() {
      return modes !== undefined;
    },
    get sample() {
      return samplerOf(posed);
    },
    get suffix() {
      return `-${chosen() + 1}`;
    },
    // The stage's signal ends the search, which frees its own buffers.
    destroy() {},
  };
}
