import { attachBrush } from '../common/brush.js';
import { button, checkbox, group, row, segmented, select, slider } from '../common/controls.js';
import { find } from '../common/dom.js';
import { createFrameLoop, type FrameLoop } from '../common/frame-loop.js';
import { createGovernor } from '../common/governor.js';
import { mountHeader } from '../common/header.js';
import { decodeLink, encodeLink, followLink } from '../common/link.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { storageBuffer } from '../common/resources.js';
import { keepGpuSession, type Gpu } from '../common/session.js';
import { createSummary } from '../common/summary.js';
import { createSurface } from '../common/surface.js';
import { createBrushControls } from './brush-controls.js';
import { hideCharges } from './charges.js';
import { createChecks } from './checks.js';
import { createDownloads } from './downloads.js';
import { startEvolution } from './evolution.js';
import { LINK, MODE_COUNT, toLink, type Setting } from './link-format.js';
import { startModes } from './modes.js';
import { PHYSICS, STUDIES, type Study } from './physics.js';
import { createPlayback } from './playback.js';
import { presetOf, PRESETS, presetScene, type PresetName } from './presets.js';
import { createProbe } from './probe.js';
import { onlyIn, showStepped, showStudy } from './readouts.js';
import { createRenderer } from './renderer.js';
import { Fields, sameScene, snap, type Scene } from './scene.js';
import { startStatic } from './simulation.js';
import type { Run, Stage } from './stage.js';

mountHeader('lab');
const canvas = find<HTMLCanvasElement>('canvas');

let scene = presetScene('capacitor');
const earlierScenes: Scene[] = [];
let painting = false;
let session: { gpu: Gpu; frames: FrameLoop } | undefined;
let active: { study: Study; stage: Stage; run: Run; ending: AbortController } | undefined;

const redraw = () => session?.frames.request();

function onSceneChange() {
  preset.value = presetOf(scene) ?? '';
  frame.value = scene.frame;
  undo.disabled = earlierScenes.length === 0;
  checks.reset();
  redraw();
}

const remember = () => earlierScenes.push({ ...scene, marks: [...scene.marks] });

function replaceScene(next: Scene) {
  if (sameScene(scene, next)) return;
  remember();
  scene = next;
  onSceneChange();
}

function edit(next: Scene) {
  replaceScene(next);
  keepInLink();
}

/** No link is written that the page would refuse to read. */
function keepInLink() {
  const data = toLink({ scene, study: study.value, frequency: playback.frequency.value, mode: mode.value });
  try {
    decodeLink(encodeLink(LINK.version, data), LINK);
  } catch {
    return showNotice('unsaved', 'This drawing is too large for a link. The address keeps an earlier one.', 'warning');
  }
  clearNotice('unsaved');
  save(data);
}

function onStudyChange() {
  const physics = PHYSICS[study.value];
  brush.dress(physics);
  for (const input of frame.element.querySelectorAll('input'))
    input.nextSibling!.textContent = physics.frames[input.value as Scene['frame']];
  showStudy(study.value);
  hideCharges();
  // The old study must not write into the new one's figures.
  active?.ending.abort();
  onSceneChange();
}

/** The result on the canvas, if there is one. */
function shown() {
  if (!active?.run.hasResult || active.stage.signal.aborted) return undefined;
  const { gpu, fields, values } = active.stage;
  const { sample, suffix } = active.run;
  return { device: gpu.device, physics: PHYSICS[active.study], fields, values, sample, suffix };
}

const study = segmented({
  name: 'study',
  label: 'Study',
  choices: STUDIES,
  value: 'static',
  onChange: () => (onStudyChange(), keepInLink()),
});
const playback = createPlayback(redraw, keepInLink);
const mode = slider({
  name: 'mode',
  label: 'Mode',
  min: 1,
  max: MODE_COUNT,
  step: 1,
  value: 1,
  onChange: () => (redraw(), keepInLink()),
});
find('#study').append(
  study.element,
  onlyIn(['heat', 'wave'], playback.buttons),
  onlyIn(['heat'], playback.timeSteps.heat).element,
  onlyIn(['wave'], row(playback.timeSteps.wave, playback.frequency)),
  onlyIn(['modes'], mode).element,
);

const brush = createBrushControls();
const preset = select({
  name: 'preset',
  label: 'Preset',
  choices: Object.fromEntries(Object.entries(PRESETS).map(([name, { label }]) => [name, label])),
  placeholder: 'Your own scene',
  value: 'capacitor',
  onChange: (name) => (edit(presetScene(name as PresetName)), playback.restart()),
});
const frame = segmented({
  name: 'frame',
  label: 'Edge of the box',
  choices: PHYSICS.static.frames,
  value: scene.frame,
  onChange: (frame) => edit({ ...scene, frame }),
});
const undo = button({
  name: 'undo',
  label: 'Undo',
  onClick() {
    scene = earlierScenes.pop() ?? scene;
    onSceneChange();
    keepInLink();
  },
});
const clear = button({ name: 'clear', label: 'Clear', onClick: () => edit({ ...scene, marks: [] }) });
const overlay = (name: string, label: string, studies: Study[]) =>
  onlyIn(studies, checkbox({ name, label, value: true, onChange: redraw }));
const overlays = {
  contours: overlay('contours', 'Contours', ['static', 'heat']),
  fieldLines: overlay('field-lines', 'Field lines', ['static']),
  charges: overlay('charges', 'Charges', ['static']),
  nodalLines: overlay('nodal-lines', 'Nodal lines', ['modes']),
};
const isOn = ({ element, value }: typeof overlays.contours) => value && !element.hidden;
const governor = createGovernor({
  sizes: [64, 96, 128, 192, 256, 384, 512],
  start: { hardware: 256, software: 128 },
  budgetMs: 80,
  describe: (size) => `${size} × ${size}`,
  onChange: onSceneChange,
});
const checks = createChecks(
  () => session && { context: session.gpu.context, fields: new Fields(governor.size, scene) },
);
const probe = createProbe(shown);
find('#controls').append(
  brush.element,
  group('Scene', preset, frame, row(undo, clear)),
  group('View', onlyIn(['static', 'heat', 'modes'], row(...Object.values(overlays))), governor),
  createDownloads(shown),
  onlyIn(
    ['static'],
    button({ name: 'verify', label: 'Verify against the CPU', primary: true, onClick: checks.verify }),
  ),
);

attachBrush(canvas, {
  radius: brush.radius,
  onMove: probe.moveTo,
  onStroke({ from, to, radius }) {
    if (!painting) remember();
    painting = true;
    scene.marks.push({ ...brush.paint(), radius, from: snap(from), to: snap(to) });
    onSceneChange();
  },
  onEnd() {
    painting = false;
    keepInLink();
    redraw();
  },
});

const save = followLink<Setting, ReturnType<typeof toLink>>(LINK, (linked) => {
  [study.value, playback.frequency.value, mode.value] = [linked.study, linked.frequency, linked.mode];
  replaceScene(linked.scene);
  onStudyChange();
});
// There is nothing to undo before the first scene.
earlierScenes.length = 0;
onStudyChange();

function start(study: Study, stage: Stage) {
  if (study === 'static') return startStatic(stage);
  return study === 'modes' ? startModes(stage, mode) : startEvolution(stage, study, playback);
}

function endStudy() {
  if (!active) return;
  const { stage, run, ending } = active;
  active = undefined;
  ending.abort();
  for (const owned of [run, stage.values, stage.summary]) owned.destroy();
}

void keepGpuSession(async (gpu) => {
  const { device } = gpu;
  gpu.signal.addEventListener('abort', () => {
    session = active = undefined;
    onSceneChange();
  });
  const drawPicture = await createRenderer(device, createSurface(gpu, canvas, redraw), canvas);

  async function beginStudy(chosen: Study, fields: Fields) {
    const values = storageBuffer(device, 'values', fields.size ** 2);
    const summary = await createSummary(device, values);
    const ending = new AbortController();
    const stage: Stage = {
      gpu,
      signal: AbortSignal.any([gpu.signal, ending.signal]),
      fields,
      values,
      summary,
      frames,
      record: governor.record,
      isPainting: () => painting,
      wantsCharges: () => isOn(overlays.charges),
      probe: probe.refresh,
      paint: (encoder, range) =>
        drawPicture(encoder, {
          fields,
          values,
          range: range ?? summary.buffer,
          map: PHYSICS[chosen].legend.map,
          contours: isOn(overlays.contours),
          fieldLines: isOn(overlays.fieldLines),
          nodalLines: isOn(overlays.nodalLines),
        }),
    };
    const run = await start(chosen, stage);
    gpu.signal.throwIfAborted();
    active = { study: chosen, stage, run, ending };
  }

  const frames = createFrameLoop(gpu, canvas, {
    async prepare() {
      // The visitor may choose again while a study starts.
      while (
        active?.study !== study.value ||
        active.stage.signal.aborted ||
        active.stage.fields.size !== governor.size
      ) {
        endStudy();
        showStudy(study.value);
        await beginStudy(study.value, new Fields(governor.size, scene));
      }
    },
    async draw() {
      const { run, stage } = active!;
      await run.frame(scene);
      showStepped(stage.fields.bodies.hasSteps);
    },
  });
  session = { gpu, frames };
  governor.adaptTo(gpu);
  onSceneChange();
});
