import { attachBrush } from '../common/brush.js';
import { find } from '../common/dom.js';
import { createFrameLoop, type FrameLoop } from '../common/frame-loop.js';
import { createGovernor } from '../common/governor.js';
import { mountHeader } from '../common/header.js';
import { showLegend } from '../common/legend.js';
import { keepGpuSession } from '../common/session.js';
import { createSurface } from '../common/surface.js';
import { createDownloads } from './downloads.js';
import { createFieldView } from './field-view.js';
import { createHandles } from './handles.js';
import { createPanel } from './panel.js';
import { DIVERGENCE_SCALE, scaleOf, showResults } from './results.js';
import { initialScene, LENGTH, METHODS } from './scene.js';
import { createSimulation, type Simulation } from './simulation.js';
import { drawWalls } from './walls.js';

/** Figures that changed with every frame could not be read. */
const MEASURE_EVERY_MS = 250;

mountHeader('flow');
const canvas = find<HTMLCanvasElement>('#tunnel');
const overlay = find<HTMLCanvasElement>('#obstacles');
const scene = initialScene();
let frames: FrameLoop | undefined;
/** The simulation on show, once it has made a step. */
let shown: Simulation | undefined;
/** What the next frame must do, even while the flow is paused. */
const due = { walls: false, step: false };

const redraw = () => frames?.request();

function requestStep() {
  due.step = true;
  redraw();
}

function obstaclesChanged() {
  due.walls = true;
  requestStep();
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
  onStep: requestStep,
});
find('#controls').append(createDownloads(scene, () => shown));
attachBrush(canvas, {
  radius: () => scene.brushRadius,
  onStroke(stroke) {
    scene.marks.push({ ...stroke, erases: scene.tool === 'erase' });
    obstaclesChanged();
  },
});
const placeHandles = createHandles(canvas, scene, requestStep);
placeHandles();
showLegend(find('#divergence-legend'), DIVERGENCE_SCALE);
new ResizeObserver(() => drawWalls(overlay, scene.marks)).observe(overlay);

void keepGpuSession(async (gpu) => {
  const { device } = gpu;
  const [drawTunnel, ...drawDivergence] = await Promise.all(
    ['tunnel', ...METHODS].map((id) => createFieldView(device, createSurface(gpu, find(`#${id}`), redraw))),
  );
  let simulation: Simulation | undefined;
  let steppedAt = -Infinity;
  let measuredAt = -Infinity;
  gpu.signal.addEventListener('abort', () => (shown = undefined));

  frames = createFrameLoop(gpu, canvas, {
    async prepare() {
      if (simulation?.rows === governor.size) return;
      simulation?.destroy();
      simulation = shown = undefined;
      simulation = await createSimulation(gpu, scene, governor.size);
      [measuredAt, due.step] = [-Infinity, true];
    },
    async draw() {
      if (!simulation) return;
      const now = performance.now();
      const measuring = !scene.running || now - measuredAt > MEASURE_EVERY_MS;
      if (due.walls) drawWalls(overlay, scene.marks);
      due.walls = false;
      const encoder = device.createCommandEncoder();
      if (scene.running || due.step) {
        simulation.encodeStep(encoder, scene.running ? Math.max(now - steppedAt, 1) / 1000 : Infinity, measuring);
        [steppedAt, due.step] = [now, false];
        placeHandles();
      }
      if (measuring) simulation.encodeMeasurement(encoder);
      drawTunnel(encoder, simulation.encodeView(encoder, scene.view), scaleOf(scene));
      for (const [i, method] of METHODS.entries()) {
        drawDivergence[i](encoder, simulation.projections[method].divergence, DIVERGENCE_SCALE);
      }
      device.queue.submit([encoder.finish()]);
      shown = simulation;
      if (scene.running) frames?.animate();
      if (!measuring) return;
      await showResults(simulation);
      measuredAt = performance.now();
    },
    onTimed(milliseconds) {
      if (scene.running) governor.record(milliseconds);
    },
  });
  governor.adaptTo(gpu);
  redraw();
});
