import { find } from '../common/dom.js';
import { createFrameLoop, type FrameLoop } from '../common/frame-loop.js';
import { createGovernor } from '../common/governor.js';
import { mountHeader } from '../common/header.js';
import { keepGpuSession } from '../common/session.js';
import { createSurface } from '../common/surface.js';
import { createBending, solverKey, type Bending } from './bending.js';
import { Camera } from './camera.js';
import { createHandles } from './handles.js';
import { attachOrbit } from './orbit.js';
import { createPanel } from './panel.js';
import { createRenderer } from './renderer.js';
import { showResults } from './results.js';
import { addLoad, initialScene, SIDE } from './scene.js';

mountHeader('plate');
const canvas = find<HTMLCanvasElement>('canvas');
const scene = initialScene();
const camera = new Camera(canvas);
let frames: FrameLoop | undefined;
/** Orbiting only draws again; a change of the scene also solves again. */
let solved = false;

const redraw = () => frames?.request();

function sceneChanged() {
  solved = false;
  refreshPanel();
  redraw();
}

const governor = createGovernor({
  sizes: [65, 129, 257, 513],
  start: { hardware: 257, software: 129 },
  budgetMs: 120,
  describe: (points) => `${points} × ${points}`,
  onChange: sceneChanged,
});
const refreshPanel = createPanel(scene, governor.element, sceneChanged);
const placeHandles = createHandles(canvas, scene, camera, sceneChanged);
refreshPanel();

attachOrbit(canvas, camera, {
  onMove: redraw,
  onTap(event) {
    const place = camera.pick(event, 0)?.map((fraction) => Number(fraction.toFixed(3)));
    if (!place?.every((fraction) => fraction > 0 && fraction < 1)) return;
    addLoad(scene, SIDE * place[0], SIDE * place[1]);
    sceneChanged();
  },
});

void keepGpuSession(async (gpu) => {
  const { device } = gpu;
  const render = await createRenderer(device, createSurface(gpu, canvas, redraw));
  let bending: Bending | undefined;
  let solving = false;

  frames = createFrameLoop(gpu, canvas, {
    async prepare() {
      while (bending?.key !== solverKey(scene, governor.size)) {
        bending?.destroy();
        bending = undefined;
        bending = await createBending(gpu, scene, governor.size);
        solved = false;
      }
    },
    async draw() {
      if (!bending) return;
      [solving, solved] = [!solved, true];
      const encoder = device.createCommandEncoder();
      if (solving) bending.encode(encoder);
      render(encoder, scene, camera, bending);
      device.queue.submit([encoder.finish()]);
      placeHandles();
      if (solving) await showResults(scene, bending);
    },
    onTimed(milliseconds) {
      if (solving) governor.record(milliseconds);
    },
  });
  governor.adaptTo(gpu);
  redraw();
});
