import { attachBrush } from '../common/brush.js';
import { find } from '../common/dom.js';
import { createFrameLoop, type FrameLoop } from '../common/frame-loop.js';
import { createGovernor } from '../common/governor.js';
import { mountHeader } from '../common/header.js';
import { showLegend } from '../common/legend.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { keepGpuSession } from '../common/session.js';
import { createSurface } from '../common/surface.js';
import { createFieldView } from './field-view.js';
import { drawObstacles } from './obstacles.js';
import { createPanel } from './panel.js';
import { DIVERGENCE_SCALE, scaleOf, showResults } from './results.js';
import { initialScene, LENGTH, METHODS } from './scene.js';
import { createSimulation, type Simulation } from './simulation.js';

/** Figures that changed with every frame could not be read. */
const MEASURE_EVERY_MS = 250;

mountHeader('flow');
const canvas = find<HTMLCanvasElement>('#tunnel');
const overlay = find<HTMLCanvasElement>('#obstacles');
const scene = initialScene();
let frames: FrameLoop | undefined;
/** What the next frame must do, even while the flow is paused. */
const due = { obstacles: false, step: false };

const redraw = () => frames?.request();

function obstaclesChanged() {
  due.obstacles = true;
  redraw();
}

const governor = createGovernor({
  sizes: [48, 64, 128, 192, 256, 384],
  start: { hardware: 192, software: 64 },
  describe: (rows) => `${LENGTH * rows} × ${rows}`,
  onChange: redraw,
});
createPanel(scene, governor.element, {
  onChange() {
    showLegend(find('#legend'), scaleOf(scene));
    redraw();
  },
  onObstacles: obstaclesChanged,
  onStep() {
    due.step = true;
    redraw();
  },
});
attachBrush(canvas, {
  radius: () => scene.brushRadius,
  onStroke(stroke) {
    scene.marks.push({ ...stroke, erases: scene.tool === 'erase' });
    obstaclesChanged();
  },
});
showLegend(find('#divergence-legend'), DIVERGENCE_SCALE);
new ResizeObserver(() => drawObstacles(overlay, scene.marks)).observe(overlay);

void keepGpuSession(async (gpu) => {
  const { device } = gpu;
  const [drawTunnel, ...drawDivergence] = await Promise.all(
    ['tunnel', ...METHODS].map((id) => createFieldView(device, createSurface(gpu, find(`#${id}`), redraw))),
  );
  let simulation: Simulation | undefined;
  let steppedAt = -Infinity;
  let measuredAt = -Infinity;
  let nextUpdateAt = 0;

  frames = createFrameLoop(gpu, canvas, {
    async prepare() {
      if (due.obstacles) drawObstacles(overlay, scene.marks);
      const start = performance.now();
      if (simulation?.rows !== governor.size) {
        Object.assign(due, { obstacles: false, step: true });
        simulation?.destroy();
        simulation = undefined;
        simulation = await createSimulation(gpu, scene, governor.size);
        measuredAt = -Infinity;
      } else if (due.obstacles && (start >= nextUpdateAt || !scene.running)) {
        Object.assign(due, { obstacles: false, step: true });
        await simulation.updateObstacles();
        // An update rebuilds the coarse grids. Give it at most half of the time, so the smoke moves during a stroke.
        nextUpdateAt = 2 * performance.now() - start;
      }
      if (simulation.isBlocked()) showNotice('blocked', 'The tunnel is blocked. Erase a gap to let the wind through.');
      else clearNotice('blocked');
    },
    async draw() {
      if (!simulation) return;
      const now = performance.now();
      const measuring = !scene.running || now - measuredAt > MEASURE_EVERY_MS;
      const encoder = device.createCommandEncoder();
      if (scene.running || due.step) {
        simulation.encodeStep(encoder, scene.running ? Math.max(now - steppedAt, 1) / 1000 : Infinity);
        [steppedAt, due.step] = [now, false];
      }
      if (measuring) simulation.encodeMeasurement(encoder);
      drawTunnel(encoder, simulation.encodeView(encoder), scaleOf(scene));
      for (const [i, method] of METHODS.entries()) {
        drawDivergence[i](encoder, simulation.projections[method].divergence, DIVERGENCE_SCALE);
      }
      device.queue.submit([encoder.finish()]);
      if (scene.running) frames?.animate();
      if (!measuring) return;
      measuredAt = now;
      await showResults(simulation);
    },
    onTimed(milliseconds) {
      if (scene.running) governor.record(milliseconds);
    },
  });
  governor.adaptTo(gpu);
  redraw();
});
