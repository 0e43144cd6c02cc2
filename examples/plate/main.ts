import { find } from '../common/dom.js';
import { createFrameLoop, type FrameLoop } from '../common/frame-loop.js';
import { createGovernor } from '../common/governor.js';
import { mountHeader } from '../common/header.js';
import { followLink } from '../common/link.js';
import { keepGpuSession } from '../common/session.js';
import { createSurface } from '../common/surface.js';
import { createAnalysis, sentenceOf, type Analysis } from './analysis.js';
import { Camera } from './camera.js';
import { createHandles } from './handles.js';
import { showLabels } from './labels.js';
import { createPanel } from './panel.js';
import { blankPicture, type Picture } from './picture.js';
import { attachPointer } from './pointer.js';
import { presetScene } from './presets.js';
import { createRenderer } from './renderer.js';
import { showRefusal, showResults } from './results.js';
import { SCENE_LINK } from './scene-link.js';
import { spanOf, type Editor, type Place, type Scene } from './scene.js';
import { sheetOf } from './sheet.js';

mountHeader('plate');
const canvas = find<HTMLCanvasElement>('canvas');
const camera = new Camera(canvas);
const scene = presetScene('slab');
let frames: FrameLoop | undefined;
let analysis: Analysis | undefined;
/** Orbiting only draws again; a change of the scene also solves again. */
let outdated = true;
/** Why the scene has no picture. The last good one stays. */
let refusal: string | undefined;

const redraw = () => frames?.request();

function solveAgain() {
  outdated = true;
  refreshPanel();
  redraw();
}

function load(next: Scene) {
  Object.assign(scene, next);
  editor.selected = scene.parts.find(({ kind }) => kind === 'load');
  solveAgain();
}

function ring(place?: Place) {
  analysis?.ringing?.tap(place);
  redraw();
}

const editor: Editor = {
  scene,
  tool: 'load',
  changed() {
    saveLink(scene);
    solveAgain();
  },
  select(part) {
    editor.selected = part;
    refreshPanel();
    showOverlays();
  },
};
const governor = createGovernor({
  sizes: [33, 65, 129, 257, 513],
  start: { hardware: 129, software: 65 },
  budgetMs: 250,
  describe: (points) => `${points} points`,
  onChange: solveAgain,
});
let picture = blankPicture(sheetOf(scene, governor.size));
const refreshPanel = createPanel(editor, {
  resolution: governor.element,
  solved: () => (refusal || picture.kind === 'blank' ? undefined : picture),
  load: (next) => (load(next), saveLink(scene)),
  ring: () => ring(),
  pause: (paused) => (analysis?.ringing?.pause(paused), redraw()),
});
const placeHandles = createHandles(canvas, editor, camera);
const showReading = attachPointer(canvas, editor, camera, { picture: () => picture, redraw, ring });
const saveLink = followLink(SCENE_LINK, load);
refreshPanel();

function showOverlays() {
  showLabels(picture, camera);
  placeHandles(picture, Boolean(refusal));
  showReading();
}

void keepGpuSession(async (gpu) => {
  const render = await createRenderer(gpu.device, createSurface(gpu, canvas, redraw));
  const own = (analysis = createAnalysis(gpu));
  let solving = false;
  /** The work of the next frame, if it has more to do than to draw. */
  let work: (() => Picture | Promise<Picture>) | undefined;
  outdated = true;

  frames = createFrameLoop(gpu, canvas, {
    async prepare() {
      if (!outdated) return;
      outdated = false;
      const sheet = sheetOf(scene, governor.size);
      if (picture.kind === 'blank') picture = blankPicture(sheet);
      work = await own.prepare(sheet).catch((error) => void (refusal = sentenceOf(error)));
    },
    async draw() {
      const job = work ?? own.ringing?.next;
      work = undefined;
      try {
        if (job) [picture, refusal] = [await job(), undefined];
      } catch (error) {
        refusal = sentenceOf(error);
      }
      solving = Boolean(job) && picture.kind === 'load';
      const shown = picture.sheet.scene;
      camera.frame(shown.width / spanOf(shown), shown.depth / spanOf(shown));
      render(picture, camera);
      showOverlays();
      if (job || picture.kind === 'blank') showResults(picture);
      showRefusal(refusal);
      refreshPanel();
      if (job && picture.kind === 'ring' && picture.moving) frames!.animate();
    },
    onTimed(milliseconds) {
      if (solving) governor.record(milliseconds);
    },
  });
  governor.adaptTo(gpu);
  redraw();
});
